# Functions with which the scripts in this folder install what they need.

# need_packages PACKAGE:TEST... installs each Debian package whose test command fails.
need_packages() {
  local missing=() sudo=() pair
  for pair in "$@"; do
    eval "${pair#*:}" >/dev/null 2>&1 || missing+=("${pair%%:*}")
  done
  [ "${#missing[@]}" -gt 0 ] || return 0
  [ "$(id -u)" -eq 0 ] || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

tools="$(go env GOCACHE)/sfccheck-tools"

# go_tool PACKAGE VERSION builds a Go program once, and prints its path.
go_tool() {
  local program="$tools/$2/${1##*/}"
  [ -x "$program" ] || GOBIN="$tools/$2" go install "$1@$2" >&2 || return
  echo "$program"
}

# python_tools makes an environment with what bindings/python/requirements.txt lists, once, and prints its folder of programs.
python_tools() {
  local list=bindings/python/requirements.txt folder
  folder="$tools/python-$( (python3 --version && cat "$list") | sha256sum | cut -c-16)"
  if ! "$folder/bin/python3" -c "import hatchling" 2>/dev/null || [ ! -e "$folder/complete" ]; then
    python3 -m venv --clear "$folder" >&2 && "$folder/bin/python3" -m pip install --quiet -r "$list" >&2 || return
    touch "$folder/complete"
  fi
  echo "$folder/bin"
}
