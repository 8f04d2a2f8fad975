"""The playground, opened from a file and used with mouse and keyboard."""

import base64
import http.server
import io
import json
import random
import shlex
import shutil
import subprocess
import threading
import zipfile
import zlib
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator

from driver import BUILD, ROOT, Page, expect_equal, expect_in, native, run_tests, wait_until

PLAYGROUND = BUILD / "playground.html"
EXAMPLES = ROOT / "examples"
HELLO = "begin process P; output #hello# end."
MARKUP = "<img src=x onerror=window.hacked=1>"


def start(page: Page, source: str | None = None, options: str = "", fragment: str = "") -> None:
    page.open(PLAYGROUND.as_uri() + fragment)
    await_editor(page)
    if source is not None:
        page.fill("#text", source)
        page.fill("#options", options)


def await_editor(page: Page) -> None:
    wait_until(lambda: page.texts("#tabs button"), "a model is open")


def reload(page: Page) -> None:
    page.reload()
    await_editor(page)


def run(page: Page, button: str = "#run") -> str:
    page.click(button)
    return await_end(page)


def await_end(page: Page) -> str:
    wait_until(lambda: page.get("#stop", "disabled"), "the run ends")
    return page.text("#status")


def await_notice(page: Page, part: str) -> None:
    wait_until(lambda: part in page.text("#notice-text"), f"the notice has {part!r}")


def choose(page: Page, index: int) -> None:
    page.get("#menu", "focus()")
    page.press("Home", *["ArrowDown"] * index)


def choose_named(page: Page, beginning: str) -> None:
    choose(page, [label.startswith(beginning) for label in page.texts("#menu option")].index(True))


def editor_text(page: Page) -> str:
    return str(page.get("#text", "value"))


def selection(page: Page) -> str:
    expect_equal(page.evaluate("document.activeElement.id"), "text")
    return str(page.evaluate("(a => a.value.slice(a.selectionStart, a.selectionEnd))(document.activeElement)"))


def save(page: Page, name: str) -> bytes:
    """A file that the run offers."""
    index = page.texts("#written button").index(name) + 1
    return page.download(lambda: page.click(f"#written button:nth-of-type({index})"))[1]


def file_with(name: str, contents: str | bytes) -> Path:
    Path(name).write_bytes(contents.encode() if isinstance(contents, str) else contents)
    return Path(name)


def fragment_of(packed: object) -> str:
    return "#model=" + base64.urlsafe_b64encode(zlib.compress(json.dumps(packed).encode())).decode().rstrip("=")


def link_to(source: str, options: str = "", name: str = "m.sol", data: dict[str, str] | None = None) -> str:
    """Made here and not by the page, so that a change of the format fails."""
    def encoded(text: str) -> str:
        return base64.b64encode(text.encode()).decode()
    return fragment_of({"name": name, "source": encoded(source), "options": options,
                        "data": [[file, encoded(text)] for file, text in (data or {}).items()]})


def run_natively(model: str, options: str) -> subprocess.CompletedProcess[str]:
    expect_equal(native("solc", model).returncode, 0)
    return native("solvm", Path(model).with_suffix(".sqb"), *shlex.split(options))


def test_every_example_gives_the_native_report(page: Page) -> None:
    shutil.copytree(EXAMPLES, ".", dirs_exist_ok=True)
    commands = []
    for model in sorted(EXAMPLES.glob("*.sol"), key=lambda path: path.stem):
        stated = [line.partition(".sqb")[2].strip().replace("examples/", "")
                  for line in model.read_text().splitlines() if line.startswith("%   solvm ")]
        commands += [(model, options) for options in stated or [""]]
    start(page)
    expect_equal([label.split(":")[0] for label in page.texts("#menu option")],
                 [model.stem for model, _ in commands])
    expect_in("emergency: At what time of day does it go wrong?", page.text("#menu"))
    for index, (model, options) in enumerate(commands):
        if index > 0:
            page.get("#menu", "focus()")
            page.press("ArrowDown")
        expect_equal((editor_text(page), page.get("#options", "value")), (model.read_text(), options))
        expect_equal(run(page), "Done")
        expected = run_natively(model.name, options)
        if "--format html" not in options:
            expect_equal((page.text("#output"), page.text("#messages")), (expected.stdout, expected.stderr))
        for name in page.texts("#written button"):
            if "." in name:
                expect_equal(save(page, name), Path(name).read_bytes() if Path(name).exists()
                             else expected.stdout.encode())


def test_the_page_is_the_native_one(page: Page) -> None:
    shutil.copy(EXAMPLES / "bank.sol", ".")
    start(page)
    choose_named(page, "bank:")
    options = page.get("#options", "value")
    expect_equal(run(page, "#as-page"), "Done")
    expect_equal(page.get("#options", "value"), options + " --format html")
    expect_equal(save(page, "bank.html").decode(), run_natively("bank.sol", options + " --format html").stdout)
    expect_in("MEAN WAIT", page.frame("iframe").text("figcaption"))
    run(page, "#as-text")
    expect_equal((page.get("#options", "value"), page.texts("iframe")), (options, []))


def test_an_animation_plays_in_its_frame(page: Page) -> None:
    shutil.copy(EXAMPLES / "factory.sol", ".")
    start(page)
    choose_named(page, "factory: Watch")
    options = page.get("#options", "value")
    expect_equal(run(page), "Done")
    run_natively("factory.sol", options)
    expect_equal(save(page, "factory.html"), Path("factory.html").read_bytes())
    frame = page.frame("iframe")
    frame.click("#play")
    frame.wait_for("document.querySelector('#travellers circle') != null")
    frame.click("#play")
    expect_equal(frame.text("#play"), "Play")
    frame.click("#state .holders button")
    expect_in("holds BOOTH[", frame.text("#journey"))
    expect_equal(run(page, "#as-text"), "Done")
    expect_in("BUSY SHARE", page.text("#output"))


def test_options_are_split_as_by_a_shell(page: Page) -> None:
    start(page, "begin parameter A B := 1, R := [[1]]; process P; output A B, size(R) end.")
    for line in ("""--set 'A B=5' --set "R=1,2;3,4" """, r"--set A\ B=5 --set R=1,2\;3,4 # it's",
                 """build/solvm bank.sqb --set=A' '"B"=5 --set 'R=1;2'"""):
        page.fill("#options", line)
        expect_equal(run(page), "Done")
        expect_equal(page.text("#output").split()[:2], ["5", "2"])
    for line, complaint in (("--set 'A B=5", "never closed"), ("--set R=1;2", "the ;"), ("> out", "the >"),
                            ('--seed "$N"', "the $")):
        page.fill("#options", line)
        page.press("Enter")
        await_notice(page, complaint)
    page.fill("#options", "--seed ''")
    expect_equal(run(page), "An option or a file is wrong")
    page.fill("#options", "--dialect sol --strict")
    expect_equal(run(page), "The model has errors")
    page.fill("#options", "--help")
    run(page)
    expect_equal(page.text("#output"), native("solvm", "--help").stdout)


def test_stop_ends_a_runaway_model(page: Page) -> None:
    start(page, "begin facility F; process P; begin seize F; while true do wait 1 end end.")
    for by_key in (False, True):
        page.click("#run")
        wait_until(lambda: "never releases" in page.text("#messages"), "a warning shows during the run")
        expect_equal(page.text("#status"), "Running…")
        if by_key:
            page.press("Escape")
        else:
            page.click("#stop")
        expect_equal(page.text("#status"), "Stopped")
    wait_until(lambda: all(target["type"] != "worker" for target in
                           page.browser.call("Target.getTargets")["targetInfos"]), "the workers are gone")
    page.fill("#text", HELLO)
    expect_equal(run(page), "Done")
    expect_in("hello", page.text("#output"))


def test_output_is_bounded(page: Page) -> None:
    start(page, f"begin process P; while true do begin output #{'x' * 100}#; wait 1 end end.")
    for options in ("", "--output out.txt", "--format json"):
        page.fill("#options", options)
        expect_equal(run(page), "Ended, as it wrote more than 100 MB")
        assert len(page.text("#result")) < 250_000
    page.fill("#options", "--until 20000")
    expect_equal(run(page), "Done")
    expect_in("left out here", page.text("#output"))
    expect_in("END OF SIMULATION", page.text("#output"))
    file_with("bank.sol", editor_text(page))
    expect_equal(save(page, "output").decode(), run_natively("bank.sol", "--until 20000").stdout)


def test_the_limits_of_the_commands_hold(page: Page) -> None:
    start(page, "begin process P; L: begin new transaction to L; new transaction to L; wait 9 end end.",
          "--max-memory 50M")
    expect_equal(run(page), "A limit was reached")
    for depth, status in ((200, "Done"), (5000, "A limit was reached")):
        page.fill("#text", f"begin integer I; process P; {'begin ' * depth}I := {'(' * depth}I{')' * depth}"
                  f"{' end' * depth} end.")
        expect_equal(run(page), status)


def test_written_files_can_be_saved(page: Page) -> None:
    source = "begin process P; begin real X; X := uniform(0, 1); write 1 end end."
    options = "--replications 30 --unit 1=é.csv"
    start(page, source, options)
    expect_equal(run(page), "Done")
    run_natively(file_with("bank.sol", source).name, options)
    expected = {path.name: path.read_bytes() for path in Path().glob("*.csv")}
    expect_equal(len(expected), 30)
    archive = zipfile.ZipFile(io.BytesIO(save(page, "all 30 files")))
    expect_equal({name: archive.read(name) for name in archive.namelist()}, expected)
    page.fill("#options", "--log __proto__ --report hasOwnProperty --unit 1=/tmp/elsewhere")
    run(page)
    expect_equal(sorted(page.texts("#written button")), ["/tmp/elsewhere", "__proto__", "all 3 files", "hasOwnProperty"])
    page.fill("#options", "--replications 20000 --unit 1=a.csv")
    expect_equal(run(page), "Ended, as it wrote more than 10,000 files")


def test_a_message_leads_to_its_place(page: Page) -> None:
    start(page, "begin facility TELLER;\n" + "\n" * 200 + "process P; begin\n\toutput #😀#; seize TELER;\n"
          "wait SOON end end.")
    expect_equal(run(page), "The model has errors")
    page.get("#text", "scrollTo(0, 0)")
    page.click("#messages a")
    expect_equal(selection(page), "TELER")
    wait_until(lambda: page.texts("#numbers .error") == ["203", "204"], "the lines are in sight and marked")
    page.press("F8")
    expect_equal(selection(page), "SOON")
    page.press("Shift+F8")
    expect_equal(selection(page), "TELER")

    page.fill("#text", "begin integer I;\nprocess P;\nI := 1 / I end.")
    expect_equal(run(page), "The model failed as it ran")
    page.click("#messages a")
    expect_in("Line 3,", page.text("#position"))


def test_dropped_data_is_read_and_can_be_mended(page: Page) -> None:
    start(page, "begin parameter RATE := [1]; process P; output RATE[1] + RATE[2] end.", "--data 'my rates.csv'")
    expect_equal(run(page), "An option or a file is wrong")
    page.drop("#text", file_with("my rates.csv", "RATE\r\n40\r\noops\r\n".encode("utf-16")))
    await_notice(page, "Added my rates.csv")
    assert page.get("#drop-target", "hidden")
    run(page)
    page.click("#messages a")
    expect_equal(selection(page), "oops")
    page.type("2")
    reload(page)
    expect_equal(run(page), "Done")
    expect_equal(page.text("#output").split()[0], "42")

    page.choose_files("#add", file_with("my rates.csv", "RATE\n1\n2\n"), file_with("other.csv", "1\n"))
    await_notice(page, "--data other.csv")
    run(page)
    expect_equal(page.text("#output").split()[0], "3")
    page.click("#tabs button:nth-child(2)")
    page.click("#remove")
    expect_equal(page.texts("#tabs button"), ["bank.sol", "other.csv"])


def test_a_model_is_opened_renamed_saved_and_deleted(page: Page) -> None:
    start(page, "% mine")
    page.choose_files("#open", file_with("-old.SOL", HELLO.replace("hello", "café").encode("cp1252")))
    wait_until(lambda: "café" in editor_text(page), "it is opened")
    expect_equal(run(page), "Done")
    expect_in("café", page.text("#output"))
    page.browser.prompt_answer = "queue"
    page.click("#rename")
    page.fill("#text", "A ← 1")
    expect_equal(page.download(lambda: page.press("Control+s")), ("queue.sol", "A ← 1".encode()))
    page.click("#remove")
    reload(page)
    expect_equal((editor_text(page), "queue.sol" in page.text("#menu")), ("% mine", False))
    page.click("#new")
    expect_equal((run(page), page.text("#messages")), ("Done", ""))


def test_edits_survive(page: Page) -> None:
    start(page, "% mine ←", "--seed 7")
    reload(page)
    expect_equal((editor_text(page), page.get("#options", "value")), ("% mine ←", "--seed 7"))
    choose_named(page, "bank:")
    expect_equal(editor_text(page), (EXAMPLES / "bank.sol").read_text())
    page.fill("#text", "% another")
    choose(page, 1)
    expect_equal(editor_text(page), "% mine ←")

    other = page.new_tab()
    start(other)
    expect_equal(editor_text(other), "% mine ←")
    other.fill("#text", "% from the other tab")
    wait_until(lambda: editor_text(page) == "% from the other tab", "the first tab follows")


def test_text_is_kept_when_data_does_not_fit(page: Page) -> None:
    start(page, HELLO)
    page.drop("#text", file_with("large.csv", "1\n" * 4_000_000))
    await_notice(page, "too large for this browser to keep")
    reload(page)
    expect_equal((editor_text(page), page.texts("#tabs button")), (HELLO, ["bank.sol"]))


def test_a_very_long_file_is_used_but_not_shown(page: Page) -> None:
    start(page, fragment=link_to("\n" * 900_000 + HELLO))
    expect_equal((editor_text(page), page.get("#text", "readOnly")), ("", True))
    expect_in("too long to show", page.get("#text", "placeholder"))
    expect_equal(run(page), "Done")
    expect_in("hello", page.text("#output"))


def test_it_works_without_storage(page: Page) -> None:
    page.call("Page.addScriptToEvaluateOnNewDocument", source="""
        for (const name of ["localStorage", "sessionStorage"])
            Object.defineProperty(window, name, {get() { throw Error("forbidden"); }});""")
    start(page, HELLO)
    await_notice(page, "Save them before you leave")
    expect_equal(run(page), "Done")


def test_a_link_carries_the_model_and_spares_the_visitors_own(page: Page) -> None:
    start(page)
    choose_named(page, "emergency:")
    page.fill("#options", "--data emergency.csv --until 1d")
    expect_equal(run(page), "Done")
    shared = (editor_text(page), page.text("#output"))
    page.click("#share")
    link = wait_until(lambda: page.get("#link", "value"), "there is a link")
    page.click("#copy")
    expect_equal(page.text("#copy"), "Copied")
    page.press("Escape")
    page.click("#new")
    page.press("Control+a")
    page.type("% mine")

    for visitor in (page, page.new_tab()):
        visitor.open(link)
        await_notice(visitor, "came in a link")
        expect_equal(visitor.text("#status"), "Result")
        run(visitor)
        expect_equal((editor_text(visitor), visitor.text("#output")), shared)
    later = page.new_tab()
    start(later)
    expect_equal(editor_text(later), "% mine")
    page.fill("#text", "% the link, edited")
    reload(page)
    expect_equal(editor_text(page), "% the link, edited")
    choose_named(page, "model.sol")
    expect_equal(editor_text(page), "% mine")

    page.drop("#text", file_with("noise.bin", random.Random(1).randbytes(900_000)))
    await_notice(page, "Added")
    page.click("#share")
    await_notice(page, "too much for a link")


def test_a_bad_link_is_refused(page: Page) -> None:
    start(page, "% mine")
    for fragment, complaint in (
            (link_to(HELLO)[:-5], "cut short"), ("#model=%", "damaged"), (fragment_of(None), "damaged"),
            (fragment_of({"name": 1, "source": "", "options": "", "data": []}), "damaged"),
            (fragment_of(" " * 50_000_000), "more than 10 MB"),
            (link_to(HELLO, name="../m.sol"), "cannot be the name"),
            (link_to(HELLO, name="m.html"), "must be the model"),
            (link_to(HELLO, data={"a\u202ecsv.exe": ""}), "cannot be the name"),
            (link_to(HELLO, options="\n--seed 2"), "one line")):
        page.open(PLAYGROUND.as_uri() + fragment)
        await_notice(page, complaint)
        expect_equal(editor_text(page), "% mine")
        page.click("#dismiss")


def test_hostile_text_stays_text(page: Page) -> None:
    source = f"begin facility F; process P; begin output #</pre>{MARKUP}#; seize F end end. % </textarea>{MARKUP}"
    start(page, fragment=link_to(source, f"--log '{MARKUP}.log' --format html", f"{MARKUP}.sol",
                                 {MARKUP: MARKUP, "__proto__": "1"}))
    expect_equal(run(page), "Done")
    for selector in ("#menu", "#tabs", "#prompt", "#output", "#messages a", "#written"):
        expect_in(MARKUP, page.text(selector))
    frame = page.frame("iframe")
    expect_in(MARKUP, frame.text("h1"))
    page.drop("#text", file_with(f"\"'>{MARKUP}.csv", ""))
    await_notice(page, MARKUP)
    reload(page)
    run(page)
    for document in (page, page.frame("iframe")):
        expect_equal(document.evaluate("[document.images.length, 'hacked' in window]"), [0, False])

    page.fill("#text", f"begin process P; output #<!DOCTYPE html>{MARKUP}# end.")
    for options in ("--no-report", "--no-report --format html", "--output m.html --no-report --format html",
                    "--format html --report m.html --output ../work/m.html"):
        page.fill("#options", options)
        run(page)
        expect_equal(page.texts("iframe"), [])
    # The text report of an experiment holds the file's name as it is.
    page.fill("#options", "--replications 2 --report m.html --output --format=html")
    run(page)
    assert all(MARKUP not in page.get("iframe", "srcdoc") for _ in page.texts("iframe"))


@contextmanager
def server(requests: list[str]) -> Iterator[str]:
    """Serves the playground on the loopback address, and notes what it is asked for."""
    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            requests.append(self.path)
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(PLAYGROUND.read_bytes())

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever).start()
        try:
            yield f"http://127.0.0.1:{running.server_port}/"
        finally:
            running.shutdown()


def test_a_script_in_the_report_can_only_run(page: Page) -> None:
    requests: list[str] = []
    with server(requests) as address:
        page.open(address + link_to(HELLO))
        await_editor(page)
        expect_equal(run(page, "#as-page"), "Done")
        frame = page.frame("iframe")
        assert frame.evaluate("""document.head.append(Object.assign(
            document.createElement("script"), {text: "window.ran = true"})), window.ran""")
        for attempt in ("parent.document.title", "localStorage.length", f"top.location = '{address}top'",
                        f"open('{address}window').focus()", f"await fetch('{address}fetch', {{mode: 'no-cors'}})",
                        f"await import('{address}script')"):
            assert frame.evaluate(f"(async () => {{ {attempt} }})().then(() => false, () => true)"), attempt
        frame.evaluate(f"new Promise(done => Object.assign(new Image(), {{onerror: done, src: '{address}i'}})"
                       ").then(() => 0)")
        page.evaluate("addEventListener('securitypolicyviolation', event => window.refused = event.blockedURI)")
        frame.evaluate(f"void setTimeout(() => location = '{address}frame', 50)")
        page.wait_for("window.refused")
    expect_equal(requests, ["/"])


def test_the_keyboard_is_enough(page: Page) -> None:
    start(page)
    page.get("#options", "select()")
    page.press("Backspace")
    reload(page)
    reached = []
    for _ in range(16):
        page.press("Tab")
        reached.append(page.evaluate("document.activeElement.id"))
    assert {"menu", "open", "share", "run", "options", "as-page", "add", "text", "widen"} <= set(reached), reached
    page.get("#text", "focus()")
    page.press("Control+a", *"begin", "Enter", "Tab", *"process P;", "Enter", *"stop", "Enter",
               "Shift+Tab", "End", *"end.")
    expect_equal(editor_text(page), "begin\n  process P;\n  stop\nend.")
    expect_equal(page.texts("#numbers div"), ["1", "2", "3", "4"])
    expect_equal((page.text("#colours"), page.texts(".keyword")),
                 (editor_text(page), ["begin", "process", "stop", "end"]))
    page.press("Control+a", "Tab")
    expect_equal(editor_text(page), "  begin\n    process P;\n    stop\n  end.")
    page.press("Control+z", "Control+Enter")
    expect_equal((await_end(page), editor_text(page)[:5]), ("Done", "begin"))
    page.press("Escape", "Tab")
    width = page.get("#text", "offsetWidth")
    page.press("ArrowRight")
    assert page.get("#text", "offsetWidth") > width


def test_it_fits_each_screen_and_theme(page: Page) -> None:
    start(page)
    choose_named(page, "replay:")
    run(page)
    backgrounds = set()
    for width, height, theme in ((320, 640, "dark"), (700, 900, "light"), (900, 600, "dark"), (1920, 1080, "light")):
        page.set_screen(width, height, theme)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), width
        for control in ("#menu", "#help", "#run", "#options", "#as-page", "#remove", "#text", "#written button"):
            page.point_on(control)
        backgrounds.add(page.evaluate("getComputedStyle(document.body).backgroundColor"))
    expect_equal(len(backgrounds), 2)


run_tests()
