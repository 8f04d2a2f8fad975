"""The page of --animate, used as a reader would, and held against the --log of the same run."""

import csv
import re
import shlex
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

from driver import ROOT, Page, expect_equal, expect_in, native, run_tests

EXAMPLES = ROOT / "examples"
WORKS = ROOT / "tests/fixtures/models/works.sol"
Log = list[dict[str, str]]
State = dict[str, dict[str, Any]]

# Each example, with a stretch that shows it.
STRETCHES = {
    "bank": "--until 8h --animate 2h",
    "call-centre": "--until 9h --animate 1h..2h",
    "clerk": "--animate 300",
    "emergency": f"--data '{EXAMPLES}/emergency.csv' --until 3d --start 2024-03-01 --animate 1d..2d",
    "factory": "--until 40d --animate 28d..33d",
    "harbour": "--animate 100..300",
    "inventory": "--until 365d --animate 30",
    "job-shop": "--until 10d --animate 5d..6d",
    "machine-shop": "--until 5d --animate 100..500",
    "replay": f"--unit '1={EXAMPLES}/replay.csv' --unit 2=fared.csv --animate 9h..11h",
    "shuttle": "--animate 120",
    "skills": "--until 9h --animate 1h..2h",
    "terminals": "--until 90000 --animate 60000..90000",
    "terminals-atlas": "--until 60000 --animate 60000",
    "two-flows": "--animate 240",
}


def animate(page: Page, model: Path | str, options: str) -> Log:
    """Opens the page of a file or a source text."""
    if isinstance(model, str):
        Path("model.sol").write_text(model, encoding="utf-8")
        model = Path("model.sol")
    expect_equal(native("solc", model, "-o", "model.sqb").returncode, 0)
    return animate_compiled(page, options)


def animate_compiled(page: Page, options: str) -> Log:
    # The log comes from a run of its own, so that the page cannot owe anything to it.
    words = shlex.split(options)
    stretch = words.index("--animate")
    for more in (words + ["--format", "html", "--report", "page.html"],
                 words[:stretch] + words[stretch + 2:] + ["--no-report", "--log", "log.csv"]):
        run = native("solvm", "model.sqb", "--quiet", *more)
        assert run.returncode == 0, run.stderr
    page.open(Path("page.html"))
    with open("log.csv", encoding="utf-8") as log:
        return list(csv.DictReader(log))


def logged_state(log: Log, time: float, folded: tuple[str, ...] = ()) -> State:
    """After all the rows up to that time. A long array counts as one."""
    parts: dict[str, dict[str, Counter[int]]] = defaultdict(lambda: defaultdict(Counter))
    for row in log:
        if float(row["time"]) > time:
            break
        who, event, units = int(row["transaction"]), row["event"], int(row["units"] or 0)
        array = row["object"].split("[")[0]
        site = array if array in folded else row["object"]
        if event in ("grant", "release"):
            parts["holders"][site][who] += units if event == "grant" else -units
        if event == "grant":
            del parts["waiters"][site][who], parts["waiters"][array][who]
        elif event == "queue":
            parts["waiters"][site][who] = 1
        elif event in ("interrupt", "resume"):
            change = 1 if event == "interrupt" else -1
            parts["victims"][site][who] += change
            parts["holders"][site][who] -= change
        elif event in ("down", "up"):
            parts["down"][site][0] = event == "down"
        elif event in ("timeout", "divert"):
            for counts in [*parts["waiters"].values(), *parts["victims"].values()]:
                del counts[who]
    return {part: {site: dict(+counts) for site, counts in parts[part].items() if +counts}
            for part in ("holders", "waiters", "victims", "down")}


def shown_state(page: Page, sets: tuple[str, ...] = ()) -> State:
    state: State = {"holders": {}, "waiters": {}, "victims": {}, "down": {}}
    for site, note, cells in page.evaluate("""[...document.querySelectorAll("#state [data-site]")].map(row =>
            [row.dataset.site, row.querySelector("small").textContent, [...row.querySelectorAll("td")].map(
                cell => [cell.className, [...cell.children].map(button => button.textContent)])])"""):
        for part, buttons in cells if site not in sets else []:
            counts: Counter[int] = Counter()
            for who, _, units in (button.partition("×") for button in buttons):
                counts[int(who)] += int(units or 1)
            if counts:
                state[part][site] = dict(counts)
        if "down" in note:
            state["down"][site] = {0: 1}
    return state


def go_to(page: Page, time: float | str) -> None:
    page.fill("#time", str(time))


def clock(page: Page) -> float:
    return float(page.get("#time", "value"))


def moments_of(log: Log, start: float, end: float, count: int) -> list[float]:
    """Both ends, some events, and some times between events."""
    times = sorted({float(row["time"]) for row in log if start <= float(row["time"]) <= end})
    picks = range(0, len(times) - 1, max(1, len(times) // count))
    return [start, end] + [(times[i] + times[i + k % 2]) / 2 for k, i in enumerate(picks)]


def test_the_state_agrees_with_the_log_in_all_that_the_language_has(page: Page) -> None:
    log = animate(page, WORKS, "--until 400 --animate 33..200")
    events = {row["event"] for row in log if 33 <= float(row["time"]) <= 200}
    expect_equal(len(events), 13)
    rare = [float(row["time"]) for row in log if 33 <= float(row["time"]) <= 200 and
            row["event"] in ("interrupt", "resume", "divert", "timeout")]
    for time in moments_of(log, 33, 200, 25) + rare[:15]:
        go_to(page, time)
        expect_equal(shown_state(page, ("SHELF",)), logged_state(log, time, ("BIN",)))
        past = [row for row in log if float(row["time"]) <= time]
        members = ({row["transaction"] for row in past if row["object"] == "SHELVED"} -
                   {row["transaction"] for row in past if row["event"] == "cancel"})
        expect_equal(set(page.texts("[data-site=SHELF] button")), members)
        expect_equal(page.get("[data-site=CREW]", "dataset.capacity"),
                     [row["units"] for row in past if row["event"] == "capacity"][-1])
        is_open = time % 168 < 120 and (8 <= time % 24 < 12 or 13 <= time % 24 < 17)
        expect_equal("closed" in page.text("[data-site='LATHE[2]'] small"), not is_open)


def test_the_map_and_the_lanes_agree_with_the_log(page: Page) -> None:
    log = animate(page, EXAMPLES / "call-centre.sol", "--until 2h --animate 1h..2h")
    counts = Counter((row["event"], row["object"]) for row in log if float(row["time"]) >= 3600)
    gave_up = counts["timeout", "AGENTS"]
    expect_equal(sorted(page.texts(".arrow text")),
                 sorted([str(counts["label", "RING"])] * 2 + [f"{gave_up} gave up", str(gave_up),
                                                              str(counts["release", "AGENTS"])]))
    for time in moments_of(log, 3600, 7200, 8)[2:][1::2]:
        go_to(page, time)
        state = logged_state(log, time)
        held, queued = (len(state[part].get("AGENTS", {})) for part in ("holders", "waiters"))
        expect_equal(page.texts(".bottleneck .row"), [f"in use {held}/10", f"queue {queued}"])
        expect_equal(len(page.texts(".bottleneck .waits")), queued)
        expect_equal(held, page.evaluate(f"""[...Array(10).keys()].filter(lane =>
            [...document.querySelectorAll("#timeline .held")].some(path => path.isPointInFill(
                new DOMPoint({(time - 3600) / 3600 * 100000},
                             document.querySelector(".lane").getBBox().y + 8 * lane + 4)))).length"""))


def test_examples_agree_with_their_logs(page: Page) -> None:
    for name, start, end in (("harbour", 100, 300), ("machine-shop", 100, 500), ("job-shop", 120, 144),
                             ("factory", 672, 792), ("skills", 3600, 7200),
                             ("emergency", 1440, 2880), ("terminals", 60000, 90000)):
        log = animate(page, EXAMPLES / f"{name}.sol", STRETCHES[name])
        for time in moments_of(log, start, end, 5):
            time = int(time) if name == "terminals" else time
            go_to(page, time)
            expect_equal(shown_state(page), logged_state(log, time))


def test_playing_pausing_and_seeking(page: Page) -> None:
    log = animate(page, EXAMPLES / "bank.sol", "--until 8h --animate 20..120")
    expect_equal(clock(page), 20)
    page.click("#play")
    page.wait_for("document.querySelector('#time').value > 20.5 && document.querySelector('#travellers circle') != null")
    page.press(" ")
    paused = clock(page)
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    expect_equal((clock(page), page.text("#play")), (paused, "Play"))
    page.click("#slider", 0.5)
    assert abs(clock(page) - 70) < 1
    page.press("Home", "ArrowRight", "ArrowRight", "ArrowLeft")
    expect_equal(clock(page), 21)
    later = sorted({float(row["time"]) for row in log if float(row["time"]) > 21})
    page.press(".", ".", ".", ",")
    expect_equal(clock(page), round(later[1], 2))
    expect_equal(shown_state(page), logged_state(log, later[1]))
    usual = page.get("#speed", "selectedIndex")
    page.press("+", "+", "-")
    expect_equal(page.get("#speed", "selectedIndex"), usual + 1)
    page.press(*"+++++", " ")
    page.wait_for("document.querySelector('#time').value == 120")
    expect_equal(page.text("#play"), "Play")


JOBS = """begin
  facility SAW; store 2 OVEN;
  process JOB;
  begin
    new transaction to FIRST; wait 1; new transaction to FIRST; cancel;
  FIRST:
    seize SAW; wait 10; release SAW; enter OVEN, 2; wait 4; leave OVEN, 2
  end;
  process RUSH; begin wait 12; seize SAW, 1; wait 3; release SAW end
end."""


def test_a_journey(page: Page) -> None:
    animate(page, JOBS, "--animate 30")
    journey = ["1 comes to FIRST", "1 queues for SAW, for 9", "10 holds SAW, for 2",
               "12 is interrupted on SAW, for 3", "15 holds SAW, for 8",
               "23 holds 2 of OVEN, for 4", "27 ends"]
    go_to(page, 5)
    page.click("#map .waits")
    expect_equal(page.texts("#journey li"), journey)
    expect_equal(page.texts("#journey .is-now"), journey[1:2])
    expect_equal(len(page.texts(".arrow.taken")), 4)
    page.click("#journey li:nth-child(4) button")
    expect_equal(shown_state(page)["victims"], {"SAW": {4: 1}})
    page.press("Escape")
    expect_equal(page.texts("#journey li"), [])
    page.click("#timeline .held.p1")
    expect_in("Transaction 2 of RUSH", page.text("#journey"))
    page.fill("#chosen", "4")
    expect_equal(page.texts("#journey li"), journey)


def test_a_clock_of_whole_ticks_is_never_ahead_of_the_state(page: Page) -> None:
    log = animate(page, JOBS, "--animate 27")
    page.click("#slider")
    page.press("Home")
    for _ in range(60):
        page.press("ArrowRight")
        expect_equal(shown_state(page), logged_state(log, clock(page)))
    expect_equal(clock(page), 16)


def test_a_model_with_a_calendar_is_read_by_the_weekday(page: Page) -> None:
    animate(page, EXAMPLES / "factory.sol", STRETCHES["factory"])
    go_to(page, 28 * 24 + 24 + 12.25)
    expect_in("week 5 Tue 12:15:00", page.text("#reading"))
    expect_in("closed", page.text("[data-site='BOOTH[1]'] small"))


def test_units_that_others_leave_are_the_oldest(page: Page) -> None:
    animate(page, """begin store 9 BUFFER;
      process MAKER; begin integer I; for I ← 1 step 1 until 3 do begin new transaction to PUT; wait 1 end;
        cancel; PUT: enter BUFFER, 2 end;
      process TAKER; begin wait 5; leave BUFFER, 3; wait 5 end end.""", "--animate 4..9")
    expect_equal(shown_state(page)["holders"], {"BUFFER": {3: 2, 4: 2, 5: 2}})
    go_to(page, 5)
    expect_equal(shown_state(page)["holders"], {"BUFFER": {4: 1, 5: 2}})


def test_a_crowd_is_counted_and_a_cut_stretch_ends_in_a_true_state(page: Page) -> None:
    log = animate(page, """begin facility DOOR;
      process FAN; begin integer I; for I ← 1 step 1 until 30000 do new transaction to GATE; cancel;
        GATE: seize DOOR; wait 1; release DOOR end end.""", "--animate 30000")
    expect_in("cut short", page.text("#animation"))
    expect_in("only the state after it", page.text("#animation"))
    page.click("#slider")
    for key in ("Home", "End"):
        page.press(key)
        state = logged_state(log, clock(page))
        expect_equal(page.texts("#map .row"), ["in use 1/1", f"queue {len(state['waiters']['DOOR'])}"])
        expect_equal(shown_state(page)["holders"], state["holders"])
    assert 5000 < clock(page) < 20000


def test_the_clock_follows_the_start(page: Page) -> None:
    animate(page, EXAMPLES / "bank.sol", "--until 8h --start '2024-02-29 22:30' --animate 1h..5h")
    go_to(page, 150)
    expect_in("2024-03-01 01:00:00", page.text("#reading"))
    ticks = page.texts("#ticks span")
    expect_equal(ticks[:2], ["2024-03-01 00:00", "2024-03-01 01:00"])
    page.evaluate("document.querySelector('#zoom').focus()")
    page.press("ArrowDown")
    expect_equal(page.texts("#ticks span")[1::2], ticks)


def test_it_is_a_picture_without_scripts(page: Page) -> None:
    page.allow_scripts(False)
    page.call("Network.enable")
    animate(page, JOBS, "--animate 30")
    expect_equal(len(page.events("Network.requestWillBeSent")), 1)
    expect_equal(page.texts("#map .name"), ["JOB", "RUSH", "FIRST", "SAW", "end", "OVEN", "end"])
    expect_equal(page.texts(".bottleneck text")[1:], ["85% busy", "wait 3", "capacity 1", "longest queue 1", "bottleneck"])
    for selector, is_seen in (("#map", True), ("#timeline .interrupted", True), (".key", True),
                              ("#controls", False), ("#inspectors", False)):
        expect_equal(page.get(selector, "getBoundingClientRect().height > 0"), is_seen)


def test_names_stay_text(page: Page) -> None:
    """No source can hold such a name, but a .sqb file can."""
    name = "</script><img src=x>\"'&\\"
    stand_in = "Q" * len(name)
    Path("model.sol").write_text(f"""begin facility {stand_in}F;
        process {stand_in}P; begin {stand_in}L: seize {stand_in}F; wait 5; release {stand_in}F end end.""")
    expect_equal(native("solc", "model.sol", "-o", "model.sqb").returncode, 0)
    Path("model.sqb").write_bytes(resealed(Path("model.sqb").read_bytes().replace(stand_in.encode(), name.encode())))
    Path("model.sol").unlink()
    animate_compiled(page, "--animate 5")
    page.fill("#chosen", "1")
    expect_equal(page.texts("#journey li"), [f"0 comes to {name}L", f"0 holds {name}F, for 5", "5 ends"])
    expect_in(f"of {name}P", page.text("#journey p"))
    expect_equal((len(page.texts("script")), page.texts("img")), (2, []))


def resealed(bytecode: bytes) -> bytes:
    checksum = 0xCBF29CE484222325
    for byte in bytecode[24:]:
        checksum = (checksum ^ byte) * 0x100000001B3 % 2**64
    return bytecode[:16] + checksum.to_bytes(8, "little") + bytecode[24:]


OVERLAPS = """{
    const all = selector => [...document.querySelectorAll(selector)].filter(each => each.getBoundingClientRect().width);
    const box = element => element.getBoundingClientRect();
    const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
                           Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
    const name = element => (element.closest(".node") ?? element).textContent;
    const found = [];
    for (const group of [".node > rect, .arrow text", ".node text, .node .token", ".names text", "#ticks span",
                         "#controls > *"]) {
        const elements = all(group), boxes = elements.map(box);
        boxes.forEach((a, i) => boxes.slice(0, i).forEach((b, k) => {
            if (meet(a, b) && !(elements[i].matches(".token") && elements[k].matches(".token")))
                found.push([name(elements[i]), name(elements[k])]);
        }));
    }
    for (const text of all(".node text, .names text")) {
        const frame = box(text.closest(".node")?.querySelector("rect") ?? text.closest("svg"));
        if (box(text).left < frame.left - 1 || box(text).right > frame.right + 1)
            found.push([text.textContent, "its frame"]);
    }
    const solids = all(".node > rect, .arrow text").map(element => [element, box(element)]);
    for (const shaft of all(".shaft"))
        for (let along = 4, matrix = shaft.getScreenCTM(); along < shaft.getTotalLength(); along += 6) {
            const {x, y} = shaft.getPointAtLength(along).matrixTransform(matrix);
            for (const [element, {left, right, top, bottom}] of solids)
                if (left + 1 < x && x < right - 1 && top + 1 < y && y < bottom - 1)
                    found.push(["a line", name(element)]);
        }
    if (document.documentElement.scrollWidth > innerWidth)
        found.push(["the page", "the screen"]);
    found
}"""


def test_nothing_overlaps_in_any_example(page: Page) -> None:
    for model in [*sorted(EXAMPLES.glob("*.sol")), WORKS]:
        # An example without a stretch of its own is run as its first lines say, but once.
        given = re.search(r"solvm \S+\.sqb(.*)", model.read_text(encoding="utf-8"))
        needs = re.findall(r"--(?:until|data|start|unit) \S+", given[1] if given else "")
        options = " ".join(needs).replace("examples/", shlex.quote(f"{EXAMPLES}/")) + " --animate 8"
        animate(page, model, "--until 400 --animate 20..70" if model == WORKS else STRETCHES.get(model.stem, options))
        for width in (1280, 360):
            page.set_screen(width, 800)
            page.click("#slider", 0.6)
            expect_equal((model.name, width, page.evaluate(OVERLAPS)), (model.name, width, []))


run_tests()
