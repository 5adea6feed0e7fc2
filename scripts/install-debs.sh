# shellcheck shell=bash
# Sourced by scripts/install: makes, installs and removes the Debian packages. They are known by
# their source package, so a new one needs no change here.

is_debian() {
	[ -e /etc/debian_version ] && command -v apt-get >/dev/null
}

installed_debs() {
	is_debian || return 0
	dpkg-query -W -f '${source:Package} ${Package} ${db:Status-Status}\n' |
		awk '$1 == "oledd" && $3 != "not-installed" { print $2 }'
}

# with_log COMMAND...: if it fails, shows the end of its output and keeps the rest in a file.
# Debhelper follows a failure of Meson with Meson's whole log, so the end is taken before that.
with_log() {
	local log

	log=$(mktemp "${TMPDIR:-/var/tmp}/oledd-build.XXXXXX.log")
	if "$@" >"$log" 2>&1; then
		rm "$log"
		return
	fi
	chmod 644 "$log"
	sed '/tail -v -n .*meson-log/,$d' "$log" | tail -n 25 | cut -c -300 >&2
	echo "The build failed. Its whole log is $log" >&2
	return 1
}

# build_debs SOURCE [ARCH]: leaves the packages in the folder above it.
build_debs() (
	local arch=${2:-$(dpkg --print-architecture)} compiler=gcc,libc6-dev,make # no C++

	cd "$1" || exit
	export DEB_BUILD_PROFILES=nocheck DEB_BUILD_OPTIONS="nocheck noautodbgsym ${DEB_BUILD_OPTIONS:-}"
	if ! { dpkg-checkbuilddeps -I -a "$arch" && dpkg-checkbuilddeps -I -d "$compiler"; } 2>/dev/null; then
		apt_install "what the build needs" build-dep --build-profiles nocheck -a "$arch" \
			-o APT::Build-Essential="$compiler" -o APT::Get::Build-Dep-Automatic=true ./
	fi
	echo "Building the Debian packages. On a small board this takes some minutes."
	with_log dpkg-buildpackage --build=binary --no-sign --ignore-builtin-builddeps --host-arch "$arch"
)

# add_cross_compiler ARCH: only for a system in a folder, since it gives dpkg another architecture.
add_cross_compiler() {
	[ "$1" != "$(dpkg --print-architecture)" ] || return 0
	dpkg --add-architecture "$1"
	install_packages "crossbuild-essential-$1"
}

# Prints such as "debian trixie arm64".
this_system() (
	# shellcheck disable=SC1091
	. /etc/os-release
	echo "$ID ${VERSION_CODENAME:-sid} $(dpkg --print-architecture)"
)

# write_installer SYSTEM FILE...: prints scripts/install as one file, which installs these packages
# from its own folder.
write_installer() {
	# shellcheck disable=SC2034 # for declare
	local BUILT_FOR=$1 BUILT_DEBS=("${@:2}")

	echo '#!/bin/bash'
	declare -p BUILT_FOR BUILT_DEBS
	cat scripts/{packages.sh,install-debs.sh,install-meson.sh}
	grep -v '^\. scripts/' scripts/install
}

# check_system BUILT-FOR THIS-SYSTEM CPU: refuses packages that cannot work here. Another release is
# left to apt, since a derived system may have the same libraries under another name.
check_system() {
	local id arch our_arch=${2##* }

	read -r id _ arch <<<"$1"
	[ "$arch" = "$our_arch" ] ||
		die "these packages are for $arch, and this system is $our_arch: make them with --arch $our_arch"
	# Raspbian calls its ARMv6 packages armhf too, so dpkg would take these.
	[[ $arch != armhf || $id = raspbian || $3 != armv6* ]] ||
		die "these packages need ARMv7, which a Pi Zero or Pi 1 lacks: run scripts/install on the board"
}

# install_debs FILE...: also over the same or a later version. A package that this version no
# longer has is removed, which apt is told by a "-" after its name.
install_debs() {
	local file package new=' ' dropped=()

	for file; do
		new+="$(dpkg-deb --field "$file" Package) "
	done
	for package in $(installed_debs); do
		[[ $new == *" $package "* ]] || dropped+=("$package-")
	done
	apt_install "${new:1:-1}" install --reinstall --allow-downgrades \
		-o DPkg::Options::=--force-confold "$@" "${dropped[@]}"
}

# apt suggests dpkg-dev, which recommends gcc, so "apt autoremove" would keep both.
remove_unused_dpkg_dev() {
	[[ $(apt-get --simulate autoremove -o APT::AutoRemove::SuggestsImportant=false) != *'Remv dpkg-dev '* ]] ||
		apt_get remove dpkg-dev
}

# The packages that ours recommend and that are missing, on one line.
missing_recommends() {
	local package

	# shellcheck disable=SC2046 # one word a package
	for package in $(dpkg-query -W -f '${Recommends} ' $(installed_debs) | tr -d ,); do
		is_installed "$package" || printf ' %s' "$package"
	done
}

# dpkg refuses where apt would also remove the user's packages that depend on these.
remove_debs() {
	local packages

	mapfile -t packages < <(installed_debs)
	[ ${#packages[@]} != 0 ] || return 0
	echo "Removing ${packages[*]}"
	quietly dpkg --purge "${packages[@]}"
}
