// The bar between the editor and the result, which the mouse or the arrow keys move.
"use strict";

function listenToDivider() {
  const STEP = 5;
  const divider = element("divider");
  const panes = element("panes");
  const valueOfAria = (/** @type {string} */ name) => Number(divider.getAttribute(`aria-value${name}`));
  const moveTo = (/** @type {number} */ percent) => {
    const share = Math.min(Math.max(percent, valueOfAria("min")), valueOfAria("max"));
    divider.setAttribute("aria-valuenow", String(Math.round(share)));
    panes.style.setProperty("--editor-share", `${share}%`);
  };
  divider.onpointerdown = event => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  };
  divider.onpointermove = event => {
    if (divider.hasPointerCapture(event.pointerId))
      moveTo(100 * (event.clientX - panes.offsetLeft) / panes.offsetWidth);
  };
  divider.onkeydown = ({key}) => {
    if (key === "ArrowLeft" || key === "ArrowRight")
      moveTo(valueOfAria("now") + (key === "ArrowLeft" ? -STEP : STEP));
  };
  moveTo(valueOfAria("now"));
}
