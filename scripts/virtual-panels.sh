# shellcheck shell=bash
# Sourced by demo and play: a private daemon with virtual panels, which ends with the script.
# With OLEDD_BUILD set, that build is used as it is.

# shellcheck source=scripts/packages.sh
. scripts/packages.sh

build=$(realpath -m "${OLEDD_BUILD:-build}")

# stop PID...
stop() {
	[ $# != 0 ] || return 0
	kill "$@" 2>/dev/null || true
	wait "$@" 2>/dev/null || true
}

# wait_for COMMAND...
wait_for() {
	local deadline=$((SECONDS + 60))

	until "$@" >/dev/null 2>&1; do
		if ! kill -0 "$daemon" 2>/dev/null; then
			cat "$scratch/log" >&2
			exit 1
		fi
		((SECONDS < deadline)) || die "gave up waiting for: $*"
		sleep 0.05
	done
}

# start_panels MODEL...: each panel has its model's name. Afterwards the oledctl on the PATH is the
# build's, and it talks to this daemon.
start_panels() {
	local model options=() setup=()

	if [ -z "${OLEDD_BUILD:-}" ]; then
		install_packages "${BUILD_PACKAGES[@]}"
		[ -e build/build.ninja ] || setup=(-Dtests=disabled)
		build_in build "${setup[@]}"
	fi
	for model; do
		options+=(--virtual "$model")
	done
	scratch=$(mktemp -d)
	# shellcheck disable=SC2046 # one word a job
	trap 'stop $(jobs -p); rm -rf "$scratch"' EXIT
	export OLEDD_SOCKET=$scratch/oledd.sock PATH=$build/client/oledctl:$PATH
	setpriv --pdeathsig TERM "$build/daemon/oledd" --state-dir "$scratch/state" "${options[@]}" \
		2>"$scratch/log" &
	daemon=$!
	wait_for oledctl status
}
