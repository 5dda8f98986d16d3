#!/usr/bin/env bash
# Starts and stops three nodes on this machine's loopback. They share a SQLite folder.
set -euo pipefail

usage() {
  cat >&2 <<USAGE
usage: $0 start|stop|status [NODE...]    NODE is 1, 2 or 3; the default is all three.
  PROGRAM  the dsampler program [default: dsampler, on the PATH]
  FOLDER   holds the store, and each node's log and process id [default: dsampler-cluster]
  PORT     node N serves HTTP on PORT+N, and meets the others on PORT+100+N [default: 7420]
DSAMPLER_ variables, such as DSAMPLER_WORKERS, reach the nodes.
USAGE
  exit 2
}

program=${PROGRAM:-dsampler}
folder=${FOLDER:-dsampler-cluster}
port=${PORT:-7420}
action=${1:-}
nodes=("${@:2}")
((${#nodes[@]})) || nodes=(1 2 3)
[[ $port =~ ^[1-9][0-9]*$ && "${nodes[*]}" =~ ^[123](\ [123])*$ ]] || usage

http() { echo "127.0.0.1:$((port + $1))"; }
peer() { echo "127.0.0.1:$((port + 100 + $1))"; }
fail() { echo "error: $*" >&2; exit 1; }

# Prints the node's process id if it runs. The id of a node that died may belong to another process by now.
running() {
  local pid
  pid=$(cat "$folder/node$1.pid" 2>/dev/null) && [[ $(ps -ww -o args= -p "$pid") == *" --listen $(peer "$1") "* ]] && echo "$pid"
}

ready() { curl --noproxy '*' --silent --fail --max-time 5 --output /dev/null "http://$(http "$1")/readyz"; }

start() {
  command -v "$program" >/dev/null || fail "there is no program '$program'. Run 'dotnet publish src/Node -c Release -o out' and set PROGRAM=out/dsampler."
  mkdir -p -- "$folder"
  for node in "${nodes[@]}"; do
    running "$node" >/dev/null && continue
    nohup "$program" serve --http "$(http "$node")" --listen "$(peer "$node")" --join "$(peer 1)" --join "$(peer 2)" --join "$(peer 3)" \
      --state "$folder/state" </dev/null >>"$folder/node$node.log" 2>&1 &
    echo $! >"$folder/node$node.pid"
  done
  for node in "${nodes[@]}"; do
    while sleep 0.3; do
      running "$node" >/dev/null || fail "node $node ended: $(tail -n 1 "$folder/node$node.log")"
      ready "$node" && break
      ((SECONDS < 120)) || fail "node $node is not ready: $(tail -n 1 "$folder/node$node.log")"
    done
  done
  status
}

stop() {
  for node in "${nodes[@]}"; do
    if pid=$(running "$node"); then kill "$pid"; fi
  done
  for node in "${nodes[@]}"; do
    while running "$node" >/dev/null; do
      ((SECONDS < 60)) || fail "node $node does not stop. Its process id is in $folder/node$node.pid."
      sleep 0.2
    done
    rm -f "$folder/node$node.pid"
  done
  status
}

status() {
  for node in "${nodes[@]}"; do
    if pid=$(running "$node"); then
      echo "node $node: $(ready "$node" && echo ready || echo "not ready") at http://$(http "$node"), process $pid"
    else
      echo "node $node: stopped"
    fi
  done
}

case $action in
  start | stop | status) "$action" ;;
  *) usage ;;
esac
