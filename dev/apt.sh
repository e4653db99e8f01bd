# shellcheck shell=bash
# Unpacks Debian packages into the current folder, without root. apt's private state is in ./apt.

apt_options=(-qq -o Debug::NoLocking=true -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache=)

has_apt() {
  command -v apt-get >/dev/null && command -v dpkg-deb >/dev/null
}

apt_get() {
  LC_ALL=C apt-get "${apt_options[@]}" -o APT::Sandbox::User="$(id -un)" "$@"
}

# Downloads fresh package lists, which apt_get uses from here on.
refresh_lists() {
  mkdir -p apt/lists/partial apt/cache
  cat >apt/apt.conf <<CONF
#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
Dir::State::lists "$PWD/apt/lists";
Dir::Cache "$PWD/apt/cache";
CONF
  apt_options+=(-c "$PWD/apt/apt.conf")
  apt_get -o Acquire::IndexTargets::deb::DEP-11::DefaultEnabled=false \
    -o Acquire::Languages=none update
}

# Runs a command with the system's lists and, as those may be absent or stale, again with fresh ones.
with_apt_lists() {
  "$@" 2>/dev/null && return
  # One unreachable source need not matter.
  refresh_lists || true
  "$@"
}

# Switches to another suite on the mirror that this machine takes its own release from.
use_debian_suite() {
  local release mirror
  release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)' |
    awk -v release="$release" '$1 == release && !found++ { print $2 }')
  mkdir -p apt
  echo "deb $mirror $1 main" >apt/sources.list
  apt_options+=(-o Dir::Etc::sourcelist="$PWD/apt/sources.list" -o Dir::Etc::sourceparts=/dev/null
    -o Dir::State::status=/dev/null)
  refresh_lists
}

# The named packages and what they need, less what is installed in any version.
missing_dependencies() {
  apt_get --simulate --no-install-recommends install "$@" | awk '$1 == "Inst" && $3 !~ /^\[/ { print $2 }'
}

all_dependencies() {
  missing_dependencies -o Dir::State::status=/dev/null "$@"
}

unpack() {
  local package
  apt_get download "$@" || return
  for package in ./*.deb; do
    dpkg-deb --extract "$package" . || return
    rm "$package"
  done
}
