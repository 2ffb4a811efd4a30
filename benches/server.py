"""Puts `callout serve` under load, on loopback.

usage: python3 benches/server.py throughput|soak|failover [BINARY]

throughput  wrk on the 187-country chart without labels, beside a warm vl-convert (needs wrk and vl-convert-python)
soak        100,000 mixed requests, a tenth of them bad; each good answer must have the command's bytes
failover    two copies behind the nginx recipe of docs/server.md, one of them stopped under load (needs wrk and nginx)
"""

import collections, contextlib, http.client, itertools, json, os, random, re, socket, statistics, subprocess, sys
import tempfile, time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BINARY = sys.argv[2] if len(sys.argv) > 2 else ROOT / "target/release/callout"
SECONDS = 10


def countries():
    spec = json.loads((ROOT / "golden/countries.json").read_text())
    table = (ROOT / "golden" / spec["data"]["url"]).read_text()
    spec["data"] = {"values": table, "format": {"type": "csv"}}
    return {key: value for key, value in spec.items() if key not in ("annotations", "caption")}


def bars(seed):
    values = [{"day": day, "rain": random.Random(seed * 7 + day).randrange(50)} for day in range(3)]
    encoding = {"x": {"field": "day"}, "y": {"field": "rain", "type": "quantitative"}}
    return {"height": 80, "data": {"values": values}, "mark": "bar", "encoding": encoding}


@contextlib.contextmanager
def serving(*flags):
    """A server on a free port."""
    with tempfile.NamedTemporaryFile() as log:
        server = subprocess.Popen([BINARY, "serve", "--port", "0", *flags], stderr=log)
        try:
            while not (port := re.search(r"127\.0\.0\.1:(\d+)", Path(log.name).read_text())):
                assert server.poll() is None, "the server did not start"
                time.sleep(0.05)
            yield server, int(port[1])
        finally:
            server.terminate()
            server.wait()


def cpu_seconds(process):
    user, system = Path(f"/proc/{process.pid}/stat").read_text().split()[13:15]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def resident_mib(process):
    return int(re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1024


def wrk(port, folder):
    (folder / "post.lua").write_text(f'wrk.method = "POST"\nwrk.body = [==[{json.dumps(countries())}]==]\n')
    command = ["wrk", "-t1", "-c8", f"-d{SECONDS}s", "--latency", "-s", folder / "post.lua"]
    return subprocess.Popen([*command, f"http://127.0.0.1:{port}/vegalite/png"], stdout=subprocess.PIPE, text=True)


def throughput(folder):
    import vl_convert

    times = []
    for _ in range(9):
        wall, cpu = time.perf_counter(), time.process_time()
        vl_convert.vegalite_to_png(countries(), allowed_base_urls=[])
        times.append((time.perf_counter() - wall, time.process_time() - cpu))
    wall, cpu = (statistics.median(column) for column in zip(*times[2:]))
    with serving() as (server, port):
        print(output := wrk(port, folder).communicate()[0])
        count = int(re.search(r"(\d+) requests in", output)[1])
        print(f"callout: {count / SECONDS:.0f} a second, {1000 * cpu_seconds(server) / count:.2f} ms of CPU each")
    print(f"vl-convert, warm: {1 / wall:.1f} a second, {1000 * cpu:.0f} ms of CPU each")
    print(f"ratio: {count / SECONDS * wall:.0f}, at a load average of {os.getloadavg()[0]:.1f}")


def soak(folder):
    def good(spec, format):
        body, command = json.dumps(spec).encode(), [BINARY, "render", "-", "-o", "-", "--format", format]
        return format, body, 200, subprocess.run(command, input=body, capture_output=True, check=True).stdout

    def bad(change, status):
        return "png", json.dumps(bars(0) | change).encode(), status, None

    note = [{"target": {"type": "data-extreme", "op": "max"}, "text": "Most"}]
    mix = [good(bars(seed), "svg") for seed in range(70)] * 10 + [good(bars(seed), "png") for seed in range(17)] * 10
    mix += [good(bars(1) | {"annotations": note}, "svg")] * 20 + [good(countries(), "png")] * 6
    mix += [good(bars(2), "pdf"), good(bars(3), "jpeg")] * 2
    mix += [("png", b'{"mark": ', 400, None), bad({"mark": "barr"}, 422), bad({"width": 1e7}, 422)] * 20
    mix += [bad({"data": {"url": "absent.csv"}}, 422), bad({"transform": [{"filter": "1 +"}]}, 422)] * 20

    def client(port, seed):
        connection, outcomes = http.client.HTTPConnection("127.0.0.1", port, timeout=60), collections.Counter()
        for format, body, status, expected in random.Random(seed).sample(mix, len(mix)):
            connection.request("POST", f"/vegalite/{format}", body)
            answer = connection.getresponse()
            received = answer.read()
            is_right = answer.status == 503 or (answer.status == status and expected in (None, received))
            outcomes[answer.status if is_right else "wrong"] += 1
        return outcomes

    total = collections.Counter()
    # Five clients for two workers and a queue of two, so that some requests meet overload.
    with serving("--workers", "2", "--queue", "2") as (server, port), ThreadPoolExecutor(5) as clients:
        for first in range(0, 100, 10):
            total = sum(clients.map(client, itertools.repeat(port), range(first, first + 10)), total)
            print(f"{total.total():7} requests, {resident_mib(server):.1f} MiB resident, {dict(total)}", flush=True)
    sys.exit(total["wrong"] > 0)


def failover(folder):
    with socket.create_server(("127.0.0.1", 0)) as free:
        front = free.getsockname()[1]
    with serving() as (first, first_port), serving() as (_, second_port):
        recipe = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/server.md").read_text(), re.S)[1]
        ports = {"3001": first_port, "3002": second_port, "8080": front}
        recipe = re.sub(r"(?<=:)\d{4}", lambda port: str(ports[port[0]]), recipe)
        head = "daemon off; master_process off; pid nginx.pid; events {}"
        (folder / "nginx.conf").write_text(f"{head} http {{ access_log off; client_body_temp_path body; {recipe} }}")
        nginx = subprocess.Popen(["nginx", "-p", folder, "-c", "nginx.conf", "-e", "error.log"])
        try:
            time.sleep(1)
            load = wrk(front, folder)
            time.sleep(SECONDS / 2)
            print(f"stopping the first copy, which has worked for {cpu_seconds(first):.1f} s")
            first.terminate()
            print(output := load.communicate()[0])
        finally:
            nginx.terminate()
    sys.exit("Non-2xx" in output or "Socket errors" in output)


if __name__ == "__main__":
    trials = {trial.__name__: trial for trial in (throughput, soak, failover)}
    if len(sys.argv) < 2 or sys.argv[1] not in trials:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as name:
        trials[sys.argv[1]](Path(name))
