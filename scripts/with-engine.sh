#!/usr/bin/env bash
# Runs a command beside a Docker engine of its own, and then removes that. It needs root and dockerd.
# Both live in a new network namespace, so the engine's bridges and firewall rules never touch the host's.
set -euo pipefail

name="motebed-$$"
dir=$(mktemp -d /tmp/motebed-engine.XXXXXX)
inside=(nsenter "--net=/run/netns/$name")

clear_up() {
  if [ -n "${engine:-}" ]; then
    kill "$engine" 2>/dev/null || true
    wait "$engine" || true
  fi
  ip netns delete "$name"
  awk -v dir="$dir/" 'index($2, dir) == 1 { print $2 }' /proc/mounts | sort -r | xargs -r umount -l
  rm -rf "$dir"
}

ip netns add "$name"
trap clear_up EXIT
"${inside[@]}" ip link set lo up
export DOCKER_HOST="unix://$dir/docker.sock"
"${inside[@]}" dockerd --data-root "$dir/data" --exec-root "$dir/exec" --pidfile "$dir/pid" \
  -H "$DOCKER_HOST" >"$dir/log" 2>&1 &
engine=$!

for _ in $(seq 120); do
  docker version >/dev/null 2>&1 && break
  sleep 0.5
done
docker version >/dev/null || { tail -n 40 "$dir/log" >&2; exit 1; }
"${inside[@]}" "$@"
