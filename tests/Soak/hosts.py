"""Three nodes and PostgreSQL, on a network that exists only inside this process's own namespaces."""

import http.client
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")

REPOSITORY = Path(__file__).resolve().parents[2]
HUB = "10.74.21.254"
HTTP_PORT, PEER_PORT = 7420, 7520
PATIENCE = 180


class Refused(Exception):
    """A node gave an answer that a retry would not change."""


class Unavailable(Exception):
    """A node gave no answer, or one that says to try again."""


def isolate(*more_arguments: str) -> None:
    """Starts this script again with a network and process table of its own. Whatever it makes ends with it."""
    if os.getpid() != 1:
        unshare = "unshare --net --mount --pid --fork --kill-child --mount-proc".split()
        os.execvp("unshare", [*unshare, sys.executable, *sys.argv, *more_arguments])
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    os.makedirs("/run/netns", exist_ok=True)
    run("mount -t tmpfs tmpfs /run/netns")
    run("ip link set dev lo up")
    run("ip link add name bridge0 up type bridge")
    run(f"ip address add {HUB}/24 dev bridge0")


def program_path(path: str) -> str:
    return str(Path(path).resolve(strict=True))


def run(command: str, stdin: str = "") -> None:
    subprocess.run(command.split(), input=stdin, text=True, check=True)


def until(what: str, attempt: Callable[[], T | None]) -> T:
    deadline = time.monotonic() + PATIENCE
    last: object = None
    while time.monotonic() < deadline:
        try:
            if last := attempt():
                return last
        except Unavailable as error:
            last = error
        time.sleep(0.1)
    raise TimeoutError(f"Gave up waiting for {what}: {last}")


class Postgres:
    URL = f"postgres://postgres@{HUB}/postgres"

    def __init__(self, folder: Path) -> None:
        self.programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
        self.data = folder / "postgres"
        self.log = (folder / "postgres.log").open("a")
        self.data.mkdir()
        shutil.chown(self.data, "postgres")
        self._launch("initdb", "--no-sync", "--locale=C", "--encoding=UTF8", "--auth=trust").wait()
        (self.data / "pg_hba.conf").write_text(f"host all all {HUB}/24 trust\n")
        self.start()

    def start(self) -> None:
        self.process = self._launch("postgres", "-h", HUB, "-k", "")
        until("PostgreSQL", lambda: self.numbers("SELECT 1"))

    def crash(self) -> None:
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    def numbers(self, query: str) -> list[int]:
        command = [self.programs / "psql", "-XAtc", query, self.URL]
        answer = subprocess.run(command, capture_output=True, text=True, check=False)
        if answer.returncode != 0:
            raise Unavailable(answer.stderr)
        return [int(field) for field in answer.stdout.split("|")]

    def _launch(self, program: str, *args: str) -> subprocess.Popen[bytes]:
        command = [self.programs / program, "-D", self.data, *args]
        return subprocess.Popen(command, user="postgres", cwd=self.data, stdout=self.log, stderr=self.log)


class Node:
    """A node with one worker, a token and mutual TLS, on a host of its own."""

    def __init__(self, number: int, program: str, folder: Path) -> None:
        self.name, self.host = f"node{number}", f"10.74.21.{number}"
        self.address = f"{self.host}:{PEER_PORT}"
        self.log = folder / f"{self.name}.log"
        secrets = folder / "secrets"
        self.token = (secrets / "token").read_text().strip()
        self.program = program
        self.options = [
            "--workers=1",
            f"--state={Postgres.URL}",
            f"--http={self.host}:{HTTP_PORT}",
            f"--listen={self.address}",
            *[f"--join=10.74.21.{peer}:{PEER_PORT}" for peer in (1, 2, 3)],
            f"--token-file={secrets}/token",
            f"--tls-cert={secrets}/node.pem",
            f"--tls-key={secrets}/node.key",
            f"--tls-ca={secrets}/ca.pem",
        ]
        run(f"ip netns add {self.name}")
        run(f"ip link add name {self.name} up master bridge0 type veth peer name eth0 netns {self.name}")
        for step in (f"address add {self.host}/24 dev eth0", "link set dev eth0 up", "link set dev lo up"):
            run(f"ip -n {self.name} {step}")
        self.start()

    def start(self) -> None:
        command = ["ip", "netns", "exec", self.name, self.program, "serve", *self.options]
        with self.log.open("a") as log:
            self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)

    def end(self, how: signal.Signals) -> int:
        self.process.send_signal(how)
        return self.process.wait(PATIENCE)

    def cut(self, keeps_store: bool) -> None:
        """Silently drops every packet to and from the other nodes, and perhaps the store and the clients."""
        spared = f"ip saddr {HUB} accept; ip daddr {HUB} accept;" if keeps_store else ""
        rules = f"""table ip cut {{
              chain in {{ type filter hook input priority 0; {spared} iifname "eth0" drop; }}
              chain out {{ type filter hook output priority 0; {spared} oifname "eth0" drop; }}
            }}
            """
        run(f"ip netns exec {self.name} nft -f -", rules)

    def heal(self) -> None:
        run(f"ip netns exec {self.name} nft delete table ip cut")

    def megabytes(self) -> int:
        resident = re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{self.process.pid}/status").read_text())
        return int(resident[1]) // 1024 if resident else 0

    def times_downed(self) -> int:
        return self.log.read_text().count("This node is out of its cluster")

    def command(self, program: str, *arguments: str) -> str:
        """Runs one of the commands that call a node."""
        variables = {"DSAMPLER_SERVER": f"http://{self.host}:{HTTP_PORT}", "DSAMPLER_TOKEN": self.token}
        direct = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
        return subprocess.check_output([program, *arguments], env=direct | variables, text=True)

    def send(
        self, method: str, path: str, body: str | None = None, headers: dict[str, str] | None = None, timeout: float = 3
    ) -> str:
        headers = {"Authorization": f"Bearer {self.token}"} | (headers or {})
        connection = http.client.HTTPConnection(self.host, HTTP_PORT, timeout=timeout)
        try:
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            text = response.read().decode()
        except (OSError, http.client.HTTPException) as error:
            raise Unavailable(f"{self.name}: {error}") from error
        finally:
            connection.close()
        if response.status in (429, 503):
            raise Unavailable(f"{self.name}: {text}")
        if response.status >= 300:
            raise Refused(f"{method} {path} on {self.name}: {response.status} {text}")
        return text

    def get(self, path: str) -> Any:
        return json.loads(self.send("GET", path))


def wait_until_formed(nodes: list[Node]) -> None:
    """Until these nodes are ready, and see each other and nobody else."""
    expected = [(node.address, "up") for node in nodes]
    for node in nodes:
        def formed(node: Node = node) -> bool:
            view = node.get("/v1/cluster")
            members = sorted((member["address"], member["status"]) for member in view["members"])
            return view["problem"] is None and members == expected
        until(f"{node.name} to see {expected}", formed)


def start_cluster(program: str) -> tuple[Path, Postgres, list[Node]]:
    """Also returns the folder that holds the store and the logs."""
    folder = Path(tempfile.mkdtemp(prefix="dsampler-soak-"))
    folder.chmod(0o755)
    print(f"The store and the logs are in {folder}.", file=sys.stderr)
    certificates = [REPOSITORY / "deploy/certificates.sh", folder / "secrets", "soak"]
    subprocess.run(certificates, check=True, stdout=subprocess.DEVNULL)
    postgres = Postgres(folder)
    nodes = [Node(number, program, folder) for number in (1, 2, 3)]
    wait_until_formed(nodes)
    return folder, postgres, nodes
