"""``bondline explore`` as a user meets it."""

import contextlib
import http.client
import re
import shutil
import signal
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect, sync_playwright

from bondline import load_case, solve
from bondline.explorer.starting_cases import KINDS_OF_JOINT, starting_case

TITLE = "</h2><img src=x onerror=document.title=1> $$x$$"


@contextlib.contextmanager
def served(*arguments):
    command = [sys.executable, "-m", "bondline.cli", "explore", "--no-browser", *arguments]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A shell's background job ignores Ctrl-C, and so would the server.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as server:
        try:
            yield re.search(r"http\S+", server.stdout.readline())[0]
        finally:
            workers = psutil.Process(server.pid).children(recursive=True)
            server.send_signal(signal.SIGINT)
            try:
                errors = server.communicate(timeout=60)[1]
            finally:
                server.kill()
    assert server.returncode == 130
    assert "Traceback" not in errors
    assert all(each.status() == psutil.STATUS_ZOMBIE for each in psutil.wait_procs(workers, timeout=5)[1])


@contextlib.contextmanager
def browsed(*arguments, query=""):
    expect.set_options(timeout=60_000)
    faults = []
    with served(*arguments) as address, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.goto(address + query)
        yield page, address
    assert faults == []


def type_in(page, name, text):
    page.locator(f".key-{name} input").fill(text)
    page.keyboard.press("Enter")


@pytest.mark.slow
def test_a_slider_moves_the_peaks_to_those_of_solve(chromium, case_file, run, tmp_path):
    start = case_file("pinned-coupon", ("Aluminium lap-shear coupon between pins", TITLE))
    expect.set_options(timeout=60_000)
    with served(start) as address, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        fetched = []
        faults = []
        page.on("request", lambda request: fetched.append(request.url))
        page.on("pageerror", lambda error: faults.append(error))
        page.goto(address)

        def peak_shear(model):
            return page.locator(f"tr[data-model={model}] td").nth(1)

        expect(peak_shear("fem")).to_have_text(f"{solve(start).peak_shear:.5g}")
        expect(page.locator("h2")).to_have_text(TITLE)

        # From l/t = 7.8125, by 8 and 9.
        for _ in range(3):
            page.locator(".noUi-handle").first.press("ArrowRight")
        longer = load_case(case_file("pinned-coupon", ("overlap = 12.5", "overlap = 16")))
        expect(peak_shear("delale")).to_have_text(f"{solve(longer, 'delale').peak_shear:.5g}")
        expect(peak_shear("fem")).to_have_text(f"{solve(longer).peak_shear:.5g}")

        with page.expect_download() as download:
            page.get_by_text("Download this case").click()
        download.value.save_as(tmp_path / "joint.toml")
        expect(peak_shear("fem")).to_have_text(
            f"{run('solve', 'joint.toml', '--json').json['peak_shear']:.5g}"
        )

        # However quick a drag, the label ends on what was solved.
        handle = page.locator(".noUi-handle").first
        for pixels in (90, -60, 200):
            handle.hover()
            box = handle.bounding_box()
            page.mouse.down()
            page.mouse.move(box["x"] + pixels, box["y"], steps=3)
            page.mouse.up()
        expect(page.locator(".key-overlap_ratio input")).to_have_value("200")
        longest = load_case(case_file("pinned-coupon", ("overlap = 12.5", "overlap = 320")))
        expect(peak_shear("delale")).to_have_text(f"{solve(longest, 'delale').peak_shear:.5g}")

        expect(page).to_have_url(f"{address}?overlap_ratio=200")
        page.reload()
        expect(peak_shear("delale")).to_have_text(f"{solve(longest, 'delale').peak_shear:.5g}")

        # These adherends have no expansion.
        page.get_by_text("Crack, width and temperature").click()
        type_in(page, "temperature_change", "-50 K")
        expect(page.locator("#error")).to_contain_text("upper.material.expansion")
        expect(page.locator("#scores")).to_have_count(0)
        for name in ("upper", "lower"):
            type_in(page, f"{name}_expansion", "23 ppm/K")
        expect(page.locator("#scores")).to_have_count(1)
        expect(page.get_by_text("Assumed: adhesive.material.expansion = 60 ppm/K")).to_be_visible()
        assert page.title() == "bondline explorer"
    assert [url for url in fetched if not url.startswith((address, "blob:", "data:"))] == []
    assert faults == []


@pytest.mark.slow
def test_every_kind_of_joint_fits_a_lectures_screen_and_a_small_one(chromium):
    with browsed() as (page, _):
        for kind in KINDS_OF_JOINT:
            page.set_viewport_size({"width": 1366, "height": 680})
            page.locator(".key-joint select").select_option(kind)
            case = starting_case(kind, "mm-N")
            expect(page.locator("h2")).to_have_text(case.title)
            expect(page.locator("tr[data-model=fem]")).to_contain_text("±")
            expect(page.locator(".key-supports")).to_be_visible(visible=hasattr(case.joint, "supports"))
            results = [page.locator("#scores"), *page.locator(".bk-Figure:visible").all()]
            assert len(results) == 6
            for each in results:
                expect(each).to_be_in_viewport(ratio=0.99)
            page.set_viewport_size({"width": 800, "height": 600})
            page.wait_for_function("() => document.documentElement.scrollWidth <= 800")
            for each in results:
                each.scroll_into_view_if_needed()
                expect(each).to_be_in_viewport(ratio=0.99)
            page.evaluate("window.scrollTo(0, 0)")


SHEAR_PLOT = "Bokeh.documents[0].get_model_by_name('shear plot')"


def drag_on_the_shear(page):
    """Across the middle fifth of its plot."""
    box = page.locator(".bk-Figure:visible").nth(1).bounding_box()
    page.mouse.move(box["x"] + 0.4 * box["width"], box["y"] + 40)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.6 * box["width"], box["y"] + 100, steps=2)
    page.mouse.up()


def shows_all_of(overlap):
    """In JavaScript. Bokeh pads the data by a twentieth at each end."""
    return f"Math.abs({SHEAR_PLOT}.x_range.end / {overlap} - 0.55) < 0.01"


@pytest.mark.slow
def test_reset_back_and_forward_change_the_page_and_end_a_zoom(chromium, case_file):
    start = case_file("pinned-coupon", ("overlap = 12.5", "overlap = 20"))
    with browsed(start, query="?preset=thin-adhesive") as (page, address):
        thickness = page.locator(".key-adhesive_thickness input")
        expect(thickness).to_have_value("0.05")
        page.wait_for_function(f"() => {shows_all_of(12.5)}")
        page.evaluate(f"() => {{ {SHEAR_PLOT}.toolbar.tools[0].active = true }}")
        drag_on_the_shear(page)
        type_in(page, "adhesive_thickness", "0.4")
        expect(page).to_have_url(re.compile("adhesive_thickness=0.4"))
        assert not page.evaluate(shows_all_of(12.5)), "one may watch a peak while it changes"

        page.locator(".key-joint select").select_option("double-lap")
        page.wait_for_function(f"() => {shows_all_of(25)}")
        expect(page).to_have_url(f"{address}?joint=double-lap")

        page.go_back()
        expect(thickness).to_have_value("0.4")
        page.go_back()
        expect(thickness).to_have_value("0.05")
        # Longer than the page rests before it writes its address, which would lose the way forward.
        page.wait_for_timeout(1000)
        expect(page).to_have_url(f"{address}?preset=thin-adhesive")
        page.go_forward()
        expect(thickness).to_have_value("0.4")

        page.get_by_text("Reset", exact=True).click()
        expect(page.locator("h2")).to_have_text(load_case(start).title)
        expect(page).to_have_url(address)
        page.wait_for_function(f"() => {shows_all_of(20)}")
        drag_on_the_shear(page)
        page.wait_for_function(f"() => !({shows_all_of(20)})")
        page.get_by_text("Reset", exact=True).click()
        page.wait_for_function(f"() => {shows_all_of(20)}")


def test_it_answers_its_own_page_alone():
    with served() as address:
        own = urlsplit(address)

        def status(path="/", **headers):
            connection = http.client.HTTPConnection(own.hostname, own.port, timeout=60)
            connection.request(
                "GET", path, headers={key.replace("_", "-"): each for key, each in headers.items()}
            )
            return connection.getresponse().status

        assert own.hostname == "127.0.0.1"
        assert status() == status(Host=f"localhost:{own.port}") == 200
        assert status(Host=f"elsewhere.invalid:{own.port}") == 403
        assert status(Sec_Fetch_Site="cross-site", Sec_Fetch_Dest="iframe") == 403
        for origin in ("http://elsewhere.invalid", "null", f"http://127.0.0.1:{own.port + 1}"):
            assert status("/ws", Origin=origin, Upgrade="websocket", Connection="Upgrade") == 403
        assert status("/autoload.js") == 404


def test_a_port_that_is_taken_is_bad_input(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("explore", "--no-browser", "--port", taken.getsockname()[1])
    assert result.status == 2
    assert "--port" in result.err
