# shellcheck shell=bash
# Sourced from the checkout's root. Builds and starts the mock, and sets
# $mock_url and a temporary folder, $scratch. Both go when the script exits.

make build

scratch=$(mktemp -d)
: >"$scratch/mock.log"
bin/notionmock -listen 127.0.0.1:0 >>"$scratch/mock.log" 2>&1 &
mock_pid=$!
trap 'kill "$mock_pid" 2>/dev/null || true; wait "$mock_pid" || true; rm -rf "$scratch"' EXIT

for _ in {1..100}; do
  mock_url=$(grep -Eo 'http://127\.0\.0\.1:[0-9]+' "$scratch/mock.log" | head -n 1) && break
  sleep 0.1
done
if [ -z "$mock_url" ]; then
  echo "The mock printed no URL within 10 s. Its output:" >&2
  cat "$scratch/mock.log" >&2
  exit 1
fi
