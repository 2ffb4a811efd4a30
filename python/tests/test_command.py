import importlib.metadata
import json
import signal
import subprocess
import sys
import urllib.request

import pytest
from charts import COMMAND, HIGHEST, command, rain_chart

import callout


def test_the_version_is_one():
    by_module = subprocess.run([sys.executable, "-m", "callout", "--version"], capture_output=True, check=True)
    assert command("--version").stdout == by_module.stdout == f"callout {callout.__version__}\n".encode()
    assert importlib.metadata.version("callout") == callout.__version__


def test_the_package_requires_no_other():
    assert [need for need in importlib.metadata.requires("callout") if "extra ==" not in need] == []


@pytest.mark.parametrize(("args", "status"), [(["check", "-"], 1), (["render"], 2)])
def test_exit_statuses(args, status):
    done = command(*args, stdin=b"{")
    assert done.returncode == status
    assert b"error" in done.stderr


def test_the_server_draws_a_noted_chart_the_same_and_stops_on_ctrl_c():
    chart = callout.annotate(rain_chart(), HIGHEST) | rain_chart(2)
    with subprocess.Popen([COMMAND, "serve", "--port", "0"], stderr=subprocess.PIPE, text=True) as server:
        try:
            address = json.loads(server.stderr.readline())["url"]
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            for body in (chart.to_dict(), {"spec": chart.to_dict()}):
                with direct.open(f"{address}vegalite/png", json.dumps(body).encode()) as response:
                    assert response.read() == callout.draw(chart).png()
            server.send_signal(signal.SIGINT)
            assert server.wait(60) == 0
        finally:
            server.kill()
