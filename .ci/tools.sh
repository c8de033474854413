# shellcheck shell=bash
# Sourced. The tools that the checks install from conda-forge, outside the checkout.

# Keep the matrix in .github/workflows/test.yml the same.
oldest_terraform=terraform=1.8.5
newest_terraform=terraform=1.15.5
opentofu=opentofu=1.11.5

# Prints the path of program $2 from package $1, which it installs unless an earlier run has.
conda_tool() {
  local prefix=${CI_TOOLS_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/terraform-provider-notion-ci}/${1/=/-}
  if [ ! -x "$prefix/bin/$2" ]; then
    if ! command -v micromamba >/dev/null; then
      echo "Installing $1 needs micromamba on PATH. Without it, make test runs the tests on the CLI that you have." >&2
      return 1
    fi
    micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "$1" >&2 || return
  fi
  echo "$prefix/bin/$2"
}
