# shellcheck shell=bash
# The Debian packages that the project needs, and functions to install them and to build.
# Sourced by the other scripts.
# shellcheck disable=SC2034

BUILD_PACKAGES=(
	gcc libc6-dev meson ninja-build pkgconf scdoc
	libsystemd-dev libgpiod-dev libjansson-dev libmpdclient-dev
	libcurl4-openssl-dev libkissfft-dev libmosquitto-dev
	libcairo2-dev libfreetype-dev libfontconfig-dev libharfbuzz-dev libfribidi-dev libunibreak-dev
	libpng-dev libjpeg-dev libgif-dev libwebp-dev libqrencode-dev
	fontconfig fonts-dejavu-core fonts-font-awesome fonts-unifont xfonts-base
)
TEST_PACKAGES=(
	librsvg2-2 qrencode zbar-tools
	cava curl dbus-daemon flac iproute2 libfaketime locales mosquitto-clients mpc openssl procps
	tzdata
	libcmocka-dev g++ git zsh fish
	python3 python3-pytest python3-pytest-xdist python3-pil python3-luma.core python3-luma.oled
	python3-dbus python3-gi python3-luma.lcd python3-smbus2 python3-spidev python3-pip python3-venv
)
# Installing these can start a system service, so only .ci/run does. Their tests skip without them.
SERVER_PACKAGES=(mosquitto mpd mpdris2)
LINT_PACKAGES=(clang-format clang-tidy shellcheck flake8 mypy)
FUZZ_PACKAGES=(clang libclang-rt-dev)
KERNEL_PACKAGES=(qemu-system-x86 systemd cpio e2fsprogs kmod make xz-utils clang-tidy)

is_installed() {
	[[ $(dpkg-query -W -f '${Status}' "$1" 2>/dev/null) == *'ok installed'* ]]
}

# install_packages PACKAGE...: those that are missing, so that "apt autoremove" takes them again.
install_packages() {
	local package missing=()

	if ! command -v apt-get >/dev/null; then
		echo "This is not a Debian system. If the build fails, install what Debian calls:" >&2
		printf '  %s\n' "$@" >&2
		return 0
	fi
	for package; do
		is_installed "$package" || missing+=("$package")
	done
	[ ${#missing[@]} -gt 0 ] || return 0

	apt_install "what ${0##*/} needs" install --mark-auto "${missing[@]}"
}

# apt_install WHAT ARGUMENT...: an apt-get command that installs. It says the size first, leaves out
# what is only recommended, and keeps no download.
apt_install() {
	local options=(--no-install-recommends -o APT::Keep-Downloaded-Packages=false "${@:2}") plan

	update_package_lists
	plan=$(LC_ALL=C apt-get --print-uris -y "${options[@]}" 2>&1) || {
		echo "$plan" >&2
		return 1
	}
	echo "Installing $1"
	size_of_plan <<<"$plan"
	apt_get "${options[@]}"
}

# Reads what apt-get would do, and prints one line if that adds packages.
size_of_plan() {
	awk '/ newly installed, / { count = $3 }
		/^Need to get / { download = $4 " " $5; sub("/.*", "", download) }
		/^After this operation, .* used/ { disk = ", " $4 " " $5 " on disk" }
		END { if (count) print "  New Debian packages: " count " (" download " to download" disk ")" }'
}

# apt_get ARGUMENT...: as root, without questions, and silent unless it fails.
apt_get() {
	local as_root=()

	if [ "$(id -u)" != 0 ]; then
		command -v sudo >/dev/null || die "there is no sudo. Please run as root: apt-get $*"
		as_root=(sudo)
	fi
	quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
		apt-get -y -q -o DPkg::Lock::Timeout=300 "$@"
}

# One broken source is no reason to stop: the others may have all that is needed.
update_package_lists() {
	(apt_get update) 2>/dev/null || echo "'apt-get update' failed; using the package lists as they are"
}

die() {
	echo "${0##*/}: $*" >&2
	exit 1
}

# build_in FOLDER [MESON-OPTION]...
build_in() {
	local folder=$1 again=()

	shift
	[ ! -e "$folder/build.ninja" ] || again=(--reconfigure)
	quietly meson setup "${again[@]}" "$folder" "$@"
	echo "Building in $folder"
	quietly meson compile -C "$folder"
}

# quietly COMMAND...: shows the output only if it fails.
quietly() {
	local output

	output=$("$@" 2>&1) || {
		echo "$output" >&2
		return 1
	}
}
