// Moves a clock over the map and the timeline that solvm has drawn. All that is shown is worked out
// afresh from the time, so it does not matter how the reader got there. Times are in ticks from the
// start of the stretch. Names are only ever put in the page as text.
"use strict";
(() => {
    // As in sol/stats/recording.h.
    const [HOLDING, QUEUED, INTERRUPTED, DOWN, CAPACITY, CLOSED] = [0, 1, 2, 3, 4, 5];
    const [PLAIN, CREATED, GAVE_UP, DIVERTED, SUSPENDS] = [0, 1, 2, 3, 4];
    const SITE_ANY = 1;

    const SPEEDS = [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8, 16, 64];
    const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]; // for the dials of report/dial.h
    const ZOOMS = [1, 2, 5, 10, 20, 50, 100];
    const TRAVEL_SECONDS = 0.8, MOMENTS_A_SECOND = 4;
    const MOST_TRAVELLING = 150, MOST_LISTED = 40, TOKEN_GAP = 10;

    const byId = id => document.getElementById(id);
    const section = byId("animation"), map = byId("map"), timeline = byId("timeline");
    const sum = stays => stays.reduce((total, stay) => total + stay.amount, 0);

    function html(tag, attributes, ...children) {
        return fill(document.createElement(tag), attributes, children);
    }

    function svg(tag, attributes, ...children) {
        return fill(document.createElementNS(section.querySelector("svg").namespaceURI, tag),
                    attributes, children);
    }

    function fill(element, attributes, children) {
        for (const [name, value] of Object.entries(attributes))
            element.setAttribute(name, value);
        for (const child of children)
            element.append(child);
        return element;
    }

    function readRecording() {
        const data = JSON.parse(byId("recording").textContent);
        const nodes = [], processes = [];
        for (const element of section.querySelectorAll(".node"))
            nodes[element.dataset.node] = {element, name: element.dataset.name, sites: [],
                                           rows: [...element.querySelectorAll(".row")]};
        for (const element of section.querySelectorAll("[data-process]"))
            processes[element.dataset.process] = {name: element.textContent, colour: element.className};
        const siteNames = byId("names").querySelectorAll("i");
        const sites = data.sites.map(
            ([kind, isSet, node, calendar, top, queueHeight, laneCount, laneHeight], i) => ({
                kind, isSet, node: nodes[node], calendar, top, queueHeight, laneCount, laneHeight,
                name: siteNames[i].textContent}));
        sites.forEach(site => site.node?.sites.push(site));
        const drawn = section.querySelectorAll(".arrow");
        const arrows = data.arrows.map(([from, to, passage], i) => ({
            from: nodes[from], to: nodes[to], passage, element: drawn[i],
            shaft: drawn[i].firstChild, length: drawn[i].firstChild.getTotalLength()}));
        const steps = data.steps.map(([time, transaction, process, arrow], order) => ({
            time, transaction, process: processes[process], arrow: arrows[arrow], order}));
        const stays = data.stays.map(
            ([kind, site, from, length, amount, transaction, process, element, stepsBefore, lanes]) => ({
                kind, from, to: length < 0 ? Infinity : from + length, amount, transaction, element,
                lanes, process: transaction ? processes[process] : null, order: stepsBefore - 0.5,
                site: kind == CLOSED ? null : sites[site], calendar: kind == CLOSED ? site : null}));
        return {...data, nodes: nodes.filter(Boolean), sites, arrows, steps, stays};
    }

    const run = readRecording();
    const moments = [...new Set([0, run.length, ...run.steps.map(step => step.time),
                                 ...run.stays.flatMap(stay => [stay.from, stay.to])])]
        .filter(time => time >= 0 && time <= run.length).sort((a, b) => a - b);
    const usualTicksASecond = run.length / Math.max(10, moments.length / MOMENTS_A_SECOND);
    const view = {time: 0, speed: SPEEDS.indexOf(1), chosen: 0, frame: 0, shown: null};
    const ticksASecond = () => usualTicksASecond * SPEEDS[view.speed];

    // The index of the first item for which `isLate` holds.
    function firstLate(items, isLate) {
        let low = 0, high = items.length;
        while (low < high) {
            const middle = (low + high) >> 1;
            if (isLate(items[middle]))
                high = middle;
            else
                low = middle + 1;
        }
        return low;
    }

    // Clocks

    const inUnits = ticks => ticks / run.ticksPerUnit;
    const decimals = run.ticksPerUnit == 1 ? 0 :
        Math.min(9, Math.max(2, Math.ceil(3 - Math.log10(inUnits(run.length || 1)))));
    const spellTime = time => inUnits(run.from + time).toFixed(decimals);
    const spellLength = ticks => `${+inUnits(ticks).toFixed(decimals)} ${run.unit}`.trim();
    const twoDigits = number => String(number).padStart(2, "0");

    function spellMoment(time, hasSeconds) {
        const date = new Date(Math.round((run.start + (run.from + time) / run.ticksPerMicrosecond) / 1e3));
        const [day, clock] = date.toISOString().split("T");
        const sinceMonday = run.weekday + Math.floor(date / 864e5) - Math.floor(run.start / 864e8);
        const weekday = WEEKDAYS[sinceMonday % 7];
        const byDial = ["", "", `${weekday} `, `week ${Math.floor(sinceMonday / 7) + 1} ${weekday} `, `${day} `];
        return byDial[run.dial] + clock.slice(0, hasSeconds ? 8 : 5);
    }

    function spellTick(time, step) {
        const minutes = ticks => ticks / run.ticksPerMicrosecond / 6e7;
        const isInMinutes = Math.abs(minutes(step) - Math.round(minutes(step))) < 1e-6;
        if (byId("ticks").className == "by-dial")
            return spellMoment(time, !isInMinutes);
        if (byId("ticks").className == "by-number")
            return String(+inUnits(run.from + time).toPrecision(11));
        const seconds = Math.round(60 * minutes(run.from + time));
        return `${Math.floor(seconds / 3600)}:${twoDigits(Math.floor(seconds / 60) % 60)}` +
               (isInMinutes ? "" : `:${twoDigits(seconds % 60)}`);
    }

    // The state of a moment

    // For each site, its stays of each kind.
    function stateAt(time) {
        const state = new Map(run.sites.map(site => [site, [[], [], [], [], [], []]]));
        for (const stay of run.stays)
            if (stay.from <= time && time < stay.to)
                for (const site of stay.site ? [stay.site] : run.sites.filter(site => site.calendar == stay.calendar))
                    state.get(site)[stay.kind].push(stay);
        return state;
    }

    function token(who, style, x, y, radius) {
        const choice = who.transaction && who.transaction == view.chosen ? " is-chosen" : "";
        return svg("circle", {class: `token ${who.process?.colour ?? ""} ${style}${choice}`, cx: x, cy: y,
                              r: radius, "data-transaction": who.transaction},
                   svg("title", {}, who.process ? `${who.process.name} ${who.transaction}` : "others"));
    }

    function showRow(node, row, words, stays) {
        row.textContent = words;
        const right = node.element.querySelector("rect").width.baseVal.value - 13;
        const left = row.x.baseVal[0].value + 6.4 * words.length + 6;
        const shown = stays.slice(0, Math.max(0, Math.floor((right - left) / TOKEN_GAP) + 1));
        shown.forEach((stay, i) => node.tokens.append(token(
            stay, ["", "waits", "waits is-interrupted"][stay.kind], right - i * TOKEN_GAP,
            row.y.baseVal[0].value - 4, stay.kind == HOLDING ? 5 : 3.5)));
    }

    function showNode(node, state) {
        const all = kind => node.sites.flatMap(site => state.get(site)[kind]);
        const held = all(HOLDING), down = all(DOWN).length, isClosed = all(CLOSED).length > 0;
        node.tokens ??= node.element.appendChild(svg("g", {}));
        node.tokens.replaceChildren();
        node.element.classList.toggle("is-down", down > 0);
        node.element.classList.toggle("is-closed", isClosed);
        if (node.sites[0].isSet)
            return showRow(node, node.rows[0], `members ${sum(held)}`, held);
        const word = down > 0 ? (node.sites.length > 1 || down > 1 ? `${down} down,` : "down,") :
                     isClosed ? "closed," : "in use";
        showRow(node, node.rows[0], `${word} ${sum(held)}/${sum(all(CAPACITY))}`, held);
        const queued = all(QUEUED).sort((a, b) => a.from - b.from);
        showRow(node, node.rows[1], `queue ${sum(queued)}`, [...all(INTERRUPTED), ...queued]);
    }

    function listCell(stays, style) {
        const named = stays.filter(stay => stay.transaction).slice(0, MOST_LISTED);
        const others = sum(stays) - sum(named);
        return html("td", {class: style}, ...named.map(stay => html(
            "button", {class: stay.process.colour, title: stay.process.name, "data-transaction": stay.transaction,
                       "aria-pressed": stay.transaction == view.chosen},
            stay.transaction + (stay.amount > 1 ? `×${stay.amount}` : ""))), others > 0 ? `+${others}` : "");
    }

    const hasInterrupts = run.stays.some(stay => stay.kind == INTERRUPTED);

    function stateRow(site, stays) {
        const notes = [stays[DOWN].length > 0 && "down", stays[CLOSED].length > 0 && "closed"].filter(Boolean);
        return html("tr", {"data-site": site.name, "data-capacity": sum(stays[CAPACITY])},
                    html("th", {}, (site.kind == SITE_ANY ? "any " : "") + site.name, " ",
                         html("small", {}, notes.join(", "))),
                    listCell(stays[HOLDING], "holders"), listCell(stays[QUEUED], "waiters"),
                    hasInterrupts ? listCell(stays[INTERRUPTED], "victims") : "");
    }

    function showState() {
        const state = stateAt(view.time);
        const focused = byId("state").contains(document.activeElement) && document.activeElement.dataset.transaction;
        run.nodes.filter(node => node.sites.length > 0).forEach(node => showNode(node, state));
        const headings = ["", "Holding", "Queued, by arrival", ...hasInterrupts ? ["Interrupted"] : []];
        byId("state").replaceChildren(html("tr", {}, ...headings.map(text => html("th", {}, html("small", {}, text)))),
                                      ...run.sites.map(site => stateRow(site, state.get(site))));
        if (focused)
            (byId("state").querySelector(`[data-transaction="${focused}"]`) ?? section).focus({preventScroll: true});
        for (const item of byId("journey").querySelectorAll("li"))
            item.classList.toggle("is-now", item.stay?.from <= view.time && view.time < item.stay.to);
    }

    // A step takes no time in the model, so it is shown during a short while after it. All the steps
    // that a transaction takes at one moment share that while.
    const travellers = map?.appendChild(svg("g", {id: "travellers"}));

    function showTravellers() {
        const duration = TRAVEL_SECONDS * ticksASecond();
        const trips = new Map();
        for (const step of run.steps.slice(firstLate(run.steps, step => step.time > view.time - duration),
                                           firstLate(run.steps, step => step.time > view.time))) {
            if (trips.get(step.transaction)?.[0].time !== step.time)
                trips.set(step.transaction, []);
            trips.get(step.transaction).push(step);
        }
        travellers.replaceChildren(...[...trips.values()].slice(-MOST_TRAVELLING).map(trip => {
            const progress = (view.time - trip[0].time) / duration * trip.length;
            const step = trip[Math.min(trip.length - 1, Math.floor(progress))];
            const point = step.arrow.shaft.getPointAtLength(progress % 1 * step.arrow.length);
            return token(step, "", point.x, point.y, 6);
        }));
    }

    // The timeline

    const width = timeline?.viewBox.baseVal.width;
    const xOf = time => Math.min(1, Math.max(0, time / (run.length || 1))) * width;
    const outline = timeline?.appendChild(svg("path", {id: "outline"}));
    const cursor = timeline?.appendChild(svg("path", {id: "cursor"}));

    // The top and the height of each strip in which the stay is drawn.
    function stripsOf({site, kind, lanes}) {
        const top = site.top + site.queueHeight;
        if (kind == QUEUED)
            return site.queueHeight > 0 ? [[top - 6, 4]] : [];
        if (kind == INTERRUPTED)
            return [[top - 2, 5]];
        if (site.laneCount == 0)
            return [[top + site.laneHeight - 6, 6]];
        return [...Array(site.laneCount).keys()].filter(lane => lanes >>> lane & 1)
            .map(lane => [top + lane * site.laneHeight + 1, site.laneHeight - 1]);
    }

    function showCursor() {
        cursor.setAttribute("d", `M${xOf(view.time)} 0V${timeline.viewBox.baseVal.height}`);
        const scroller = byId("stretch").parentElement;
        const x = xOf(view.time) / width * scroller.scrollWidth;
        if (x < scroller.scrollLeft || x > scroller.scrollLeft + scroller.clientWidth)
            scroller.scrollLeft = x - scroller.clientWidth / 8;
    }

    function clickTimeline(event) {
        const box = timeline.getBoundingClientRect();
        const time = (event.clientX - box.left) / box.width * run.length, y = event.clientY - box.top;
        const hit = run.stays.find(stay => stay.lanes && stay.transaction && stay.from <= time && time < stay.to &&
                                           stripsOf(stay).some(([top, height]) => top <= y && y <= top + height));
        seek(time);
        if (hit)
            choose(hit.transaction);
    }

    function setZoom(zoom) {
        const ticks = byId("ticks"), marks = [];
        const step = Math.max(1, Math.round(ticks.dataset.step * run.ticksPerUnit / zoom));
        const phase = Math.round(ticks.dataset.phase * run.ticksPerUnit);
        for (let time = (step - (run.from + phase) % step) % step; time <= run.length && marks.length < 20 * zoom; time += step)
            marks.push(html("span", {style: `--at:${100 * xOf(time) / width}%`}, spellTick(time, step)));
        ticks.replaceChildren(...marks);
        byId("stretch").style.setProperty("--zoom", zoom);
        showCursor();
    }

    // Journeys

    function describeStep({arrow: {from, to, passage}}) {
        const is = kind => to.element.classList.contains(kind);
        const arrival = is("process") ? `starts as ${to.name}` : is("end") ? "ends" : `comes to ${to.name}`;
        switch (passage) {
        case CREATED: return `is made at ${from.name}, and ${arrival}`;
        case GAVE_UP: return `gives up waiting, and ${arrival}`;
        case DIVERTED: return `is diverted to ${to.name}`;
        case SUSPENDS: return `suspends ${to.name}`;
        default: return arrival;
        }
    }

    function describeStay({kind, site, element, amount, from, to}) {
        const name = (site.kind == SITE_ANY ? "any " : "") + site.name + (element ? `[${element}]` : "");
        const verb = site.isSet ? "is in" : [amount > 1 ? `holds ${amount} of` : "holds", "queues for",
                                             "is interrupted on"][kind];
        return `${verb} ${name}` + (to == Infinity ? ", beyond the stretch" : `, for ${spellLength(to - from)}`);
    }

    function journeyItem(part) {
        const time = part.arrow ? part.time : part.from;
        const item = html("li", {}, html("button", {"data-time": time}, spellTime(time)), " ",
                          part.arrow ? describeStep(part) : describeStay(part));
        item.stay = part.arrow ? null : part;
        return item;
    }

    // 0 chooses none.
    function choose(transaction) {
        const isOwn = part => transaction && part.transaction == transaction;
        const steps = run.steps.filter(isOwn), stays = run.stays.filter(isOwn);
        // The stay that follows says all that a plain step to a resource would.
        const told = steps.filter(({arrow}) => arrow.passage != PLAIN || arrow.to.sites.length == 0);
        const parts = [...told, ...stays].sort((a, b) => a.order - b.order);
        const first = steps[0] ?? stays[0], taken = new Set(steps.map(step => step.arrow));
        view.chosen = transaction;
        if (+byId("chosen").value != transaction)
            byId("chosen").value = transaction || "";
        byId("journey").replaceChildren(
            html("p", {}, first ? `Transaction ${transaction} of ${first.process.name}, within this stretch:` :
                          transaction ? `Transaction ${transaction} does nothing in this stretch.` :
                          "Choose a dot on the map, a bar on the timeline, or a number."),
            fill(html("ol", {}), {}, parts.map(journeyItem)));
        section.classList.toggle("has-choice", Boolean(first));
        run.arrows.forEach(arrow => arrow.element.classList.toggle("taken", taken.has(arrow)));
        outline?.setAttribute("d", stays.flatMap(stay => stripsOf(stay).map(
            ([top, height]) => `M${xOf(stay.from)} ${top}v${height}H${xOf(stay.to)}v${-height}z`)).join(""));
        view.shown = null;
        show();
    }

    // The controls

    // Whole ticks only, or the clock would be rounded up to a time whose events are not yet shown.
    const now = () => Math.floor(view.time);

    function show() {
        const moment = firstLate(moments, time => time > view.time);
        byId("slider").value = view.time;
        byId("slider").setAttribute("aria-valuetext", `${spellTime(now())} ${run.unit}`);
        if (document.activeElement != byId("time"))
            byId("time").value = spellTime(now());
        byId("reading").textContent = run.unit + (run.dial ? ` · ${spellMoment(view.time, true)}` : "");
        if (moment !== view.shown)
            showState();
        view.shown = moment;
        if (map)
            showTravellers();
        if (timeline)
            showCursor();
    }

    function seek(time) {
        view.time = Math.min(run.length, Math.max(0, time));
        show();
    }

    function setPlaying(isPlaying) {
        let last = performance.now();
        function advance() {
            // A tab that was hidden goes on from where it was.
            const seconds = Math.min(0.25, (performance.now() - last) / 1e3);
            last = performance.now();
            seek(view.time + seconds * ticksASecond());
            if (view.time < run.length)
                view.frame = requestAnimationFrame(advance);
            else
                setPlaying(false);
        }
        cancelAnimationFrame(view.frame);
        if (isPlaying && view.time == run.length)
            seek(0);
        view.frame = isPlaying ? requestAnimationFrame(advance) : 0;
        byId("play").textContent = isPlaying ? "Pause" : "Play";
    }

    function setSpeed(speed) {
        view.speed = byId("speed").selectedIndex = Math.min(SPEEDS.length - 1, Math.max(0, speed));
        show();
    }

    function stopAt(time) {
        setPlaying(false);
        seek(time);
    }

    const togglePlaying = () => setPlaying(!view.frame);
    const goBack = () => stopAt(moments[firstLate(moments, time => time >= now()) - 1] ?? 0);
    const goOn = () => stopAt(moments[firstLate(moments, time => time > view.time)] ?? run.length);
    const keys = new Map(Object.entries({
        " ": togglePlaying,
        ",": goBack,
        ".": goOn,
        ArrowLeft: () => seek(view.time - run.length / 100),
        ArrowRight: () => seek(view.time + run.length / 100),
        Home: () => seek(0),
        End: () => seek(run.length),
        "-": () => setSpeed(view.speed - 1),
        "+": () => setSpeed(view.speed + 1),
        "=": () => setSpeed(view.speed + 1),
        Escape: () => choose(0),
    }));

    function pressKey(event) {
        const {target, key} = event;
        const hasOwnUse = target.matches("select, input:not([type])") ? key != "Escape" :
                          target.matches("button, #enlarge") ? key == " " :
                          target.matches(".scroller") && target.scrollWidth > target.clientWidth && key.startsWith("Arrow");
        if (!keys.has(key) || hasOwnUse || event.ctrlKey || event.metaKey || event.altKey)
            return;
        event.preventDefault();
        keys.get(key)();
    }

    // Dots and numbers are replaced as the clock runs, so the press counts and not the whole click.
    function pick({target}) {
        const transaction = target.closest("[data-transaction]")?.dataset.transaction;
        if (transaction)
            choose(+transaction);
        else if (target.dataset.time)
            stopAt(+target.dataset.time);
    }

    function start() {
        byId("slider").max = run.length;
        byId("speed").append(...SPEEDS.map(speed => html(
            "option", {}, `${+inUnits(usualTicksASecond * speed).toPrecision(2)} ${run.unit || "units"} a second`)));
        byId("play").onclick = togglePlaying;
        byId("back").onclick = goBack;
        byId("on").onclick = goOn;
        byId("slider").oninput = ({target}) => seek(+target.value);
        byId("speed").onchange = ({target}) => setSpeed(target.selectedIndex);
        byId("time").onfocus = () => setPlaying(false);
        byId("time").onblur = show;
        byId("time").oninput = ({target: {value}}) => {
            if (value.trim() && isFinite(value))
                seek(Math.round(value * run.ticksPerUnit) - run.from);
        };
        byId("chosen").oninput = ({target: {value}}) => /^\d*$/.test(value) && choose(+value);
        section.onkeydown = pressKey;
        section.onpointerdown = section.onclick = pick;
        section.classList.add("is-live");
        byId("state").closest("figure").hidden = run.sites.length == 0;
        if (timeline) {
            byId("zoom").append(...ZOOMS.map(zoom => html("option", {}, `zoom ×${zoom}`)));
            byId("zoom").onchange = ({target}) => setZoom(ZOOMS[target.selectedIndex]);
            timeline.onclick = clickTimeline;
        }
        setSpeed(view.speed);
        choose(0);
    }

    start();
})();
