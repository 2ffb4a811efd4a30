"""Threads, signals and forks. Nothing here is timed: a fault shows as a hang, which `run_python` ends."""

import http.server
import json
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from charts import BARS, HIGHEST, RAIN, SPEC, rain_chart, run_python, texts

import callout

#: Enough points for drawing to use several threads.
DENSE = {
    "data": {"sequence": {"start": 0, "stop": 100_000, "as": "x"}},
    "transform": [{"calculate": "sin(datum.x)", "as": "y"}],
    "mark": "circle",
    "encoding": {"x": {"field": "x", "type": "quantitative"}, "y": {"field": "y", "type": "quantitative"}},
}


@pytest.fixture
def rain_server():
    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.end_headers()
            self.wfile.write(json.dumps(RAIN).encode())

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def test_python_runs_while_a_chart_is_drawn(rain_server):
    # The server is a thread of this interpreter, so it can answer only while the GIL is free.
    assert callout.draw(BARS, data=f"{rain_server}rain.json").png() == callout.draw(SPEC).png()


def test_only_allowed_urls_are_fetched(rain_server):
    with pytest.raises(callout.Error, match="allowed"):
        callout.draw(BARS, data=f"{rain_server}rain.json", allowed_base_urls=[f"{rain_server}public/"])


def test_threads_do_not_mix_their_charts():
    with ThreadPoolExecutor(8) as pool:
        found = pool.map(lambda factor: texts(callout.draw(rain_chart(factor), HIGHEST)), range(1, 41))
    assert list(found) == [[f"Top {19 * factor}"] for factor in range(1, 41)]


def test_ctrl_c_stops_a_render_that_would_not_end():
    script = f"""
        import signal, socket, threading, callout
        signal.signal(signal.SIGINT, signal.default_int_handler)
        listener = socket.create_server(("127.0.0.1", 0))
        def interrupt():
            connection, _ = listener.accept()
            signal.raise_signal(signal.SIGINT)
            while connection.recv(4096):
                pass
        thread = threading.Thread(target=interrupt)
        thread.start()
        try:
            callout.draw({BARS}, data="http://127.0.0.1:%d/" % listener.getsockname()[1], fetch_timeout=3600)
        except KeyboardInterrupt:
            thread.join()  # It ends once the render has hung up.
            print("stopped", callout.draw({SPEC}).png()[1:4].decode())
    """
    assert run_python(script) == "stopped PNG"


def test_a_drawing_outlives_an_interrupted_save(tmp_path):
    # Nobody reads the pipe, so the save lasts until it is interrupted.
    script = f"""
        import os, signal, threading, callout
        signal.signal(signal.SIGINT, signal.default_int_handler)
        pipe = {str(tmp_path / "pipe.svg")!r}
        os.mkfifo(pipe)
        kept = []
        def interrupt():
            kept.append(open(pipe, "rb"))
            signal.raise_signal(signal.SIGINT)
        drawing = callout.draw({DENSE})
        before = drawing.png()
        threading.Thread(target=interrupt).start()
        try:
            drawing.save(pipe)
        except KeyboardInterrupt:
            print(drawing.png() == before)
    """
    assert run_python(script) == "True"


def test_a_forked_child_draws_what_its_parent_does():
    script = f"""
        import multiprocessing, callout
        def draw(_):
            return callout.draw({DENSE}).png()
        first = draw(0)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(set(pool.map(draw, range(2))) == {{first}} == {{draw(0)}})
    """
    assert run_python(script) == "True"


def test_the_package_imports_no_other():
    script = f"""
        import sys, callout
        callout.draw({BARS}, data={RAIN}).png()
        print([name for name in ("altair", "numpy", "pandas", "polars", "pyarrow") if name in sys.modules])
    """
    assert run_python(script) == "[]"
