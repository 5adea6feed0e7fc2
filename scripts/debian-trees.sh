# shellcheck shell=bash
# Sourced after packages.sh: other Debian systems in folders, kept between runs.
# Nothing here changes the host's apt or dpkg state, and mounts last only as long as a command.

trees=${OLEDD_TREES:-/var/tmp/oledd-ports}
enter_emulation=() # a command that in_tree runs under

need_root() {
	[ "$(id -u)" = 0 ] || die "chroot needs root: run it with sudo"
	mkdir -p "$trees"
	[ -O "$trees" ] || die "$trees is not root's: remove it, or set OLEDD_TREES"
}

debian_mirror() {
	# shellcheck disable=SC2016 # apt expands it
	local mirror=${DEBIAN_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' \
		'Origin: Debian' 'Label: Debian' | sed -n 1p)}

	[ -n "$mirror" ] || die "apt knows no Debian mirror: run apt-get update, or set DEBIAN_MIRROR"
	echo "$mirror"
}

# apt_apart DIR SUITE ARCH ARGUMENT...: apt-get on a system with nothing installed, kept in DIR.
apt_apart() {
	local dir=$1 suite=$2 arch=$3 mirror
	shift 3

	mirror=$(debian_mirror) || return
	mkdir -p "$dir"/{lists,archives}/partial
	touch "$dir/status"
	echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main" \
		>"$dir/sources.list"
	# The host's hooks would act on the host: one empties its package cache after an update.
	cat >"$dir/apt.conf" <<-EOF
		#clear APT::Update::Pre-Invoke;
		#clear APT::Update::Post-Invoke;
		#clear APT::Update::Post-Invoke-Success;
		#clear APT::Architectures;
		APT { Architecture "$arch"; Architectures "$arch"; Sandbox::User "$(id -un)"; };
		Acquire { Languages "none"; GzipIndexes "false"; };
		Dir::Etc { SourceList "$dir/sources.list"; SourceParts "-"; };
		Dir::State { Lists "$dir/lists"; Status "$dir/status"; extended_states "$dir/auto"; };
		Dir::Cache "$dir";
		Dir::Cache::Archives "$dir/archives";
	EOF
	apt-get -c "$dir/apt.conf" -qq --no-install-recommends "$@"
}

# make_tree TREE SUITE [ARCH]: a minimal system, unless it is there already. ARCH is for one that
# runs only under emulation.
make_tree() {
	local tree=$1 suite=$2 arch=${3:-} mirror

	[ ! -e "$tree/.complete" ] || return 0
	install_packages debootstrap debian-archive-keyring
	mirror=$(debian_mirror 2>/dev/null) || true # as on Ubuntu; debootstrap then chooses
	echo "Installing Debian $suite in $tree"
	rm -rf --one-file-system "$tree"
	{
		unshare --mount debootstrap --variant=minbase ${arch:+--foreign --arch="$arch"} \
			"$suite" "$tree" ${mirror:+"$mirror"} &&
			{ [ -z "$arch" ] || in_tree "$tree" container=lxc /debootstrap/debootstrap --second-stage; }
	} >"$tree.log" || die "debootstrap failed: see $tree.log"
	apt-config dump Acquire::http Acquire::https Acquire::Check-Date \
		Acquire::Check-Valid-Until >"$tree/etc/apt/apt.conf.d/50host"
	echo 'APT::Install-Recommends "false";' >"$tree/etc/apt/apt.conf.d/50lean"
	echo force-unsafe-io >"$tree/etc/dpkg/dpkg.cfg.d/unsafe-io"
	printf '#!/bin/sh\nexit 101\n' >"$tree/usr/sbin/policy-rc.d"
	chmod +x "$tree/usr/sbin/policy-rc.d"
	touch "$tree/.complete"
}

# in_tree TREE COMMAND...: in namespaces of its own, so its mounts and processes end with it.
# The shell stays as their first process, to reap orphans.
in_tree() {
	# shellcheck disable=SC2016 # the inner shell expands them
	"${enter_emulation[@]}" unshare --mount --pid --fork --kill-child bash -ec '
		mount --bind "$1" "$1"
		mount -t proc proc "$1/proc"
		mount -t tmpfs tmpfs "$1/dev/shm"
		mount -t devpts -o newinstance,ptmxmode=666 devpts "$1/dev/pts"
		chroot "$@" || exit' - "$1" \
		env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin HOME=/root LANG=C.UTF-8 \
		DEBIAN_FRONTEND=noninteractive "${@:2}"
}

# copy_source DIR: the checkout as it stands, less what git ignores.
copy_source() {
	rm -rf --one-file-system "$1"
	mkdir -p "$1"
	git ls-files -z --cached --others --exclude-standard |
		tar --null --files-from=- --ignore-failed-read -c | tar -x --no-same-owner -C "$1"
}
