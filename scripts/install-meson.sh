# shellcheck shell=bash
# Sourced by scripts/install: installs in /usr/local with meson, and removes such an installation.

FILE_LIST=/usr/local/share/oledd/installed-files

# One path a line. A plain "meson install" leaves no list, so its files are named here too.
meson_installed_files() {
	local path

	{
		[ ! -e "$FILE_LIST" ] || cat "$FILE_LIST"
		printf '%s\n' "$FILE_LIST" /etc/ld.so.conf.d/oledd.conf \
			/usr/local/{bin/{oledd,oledctl,oled-pages,oled-run},libexec/oledd/*,include/oled.h} \
			/usr/local/lib{,64,/*-linux-*}/{liboled.so*,pkgconfig/oled.pc,oledd/*} \
			/usr/local/lib/systemd/system/{oledd.service,oledd.socket,oled-pages.service} \
			/usr/local/lib/{sysusers.d/{oledd,oled-pages}.conf,udev/rules.d/59-oledd.rules} \
			/usr/local/share/man/man?/{oledd,oledctl,oledd.conf,liboled,oled-run,oled-pages{,.conf}}.? \
			/usr/local/share/{bash-completion,fish,zsh}/*/{oledctl,oledctl.fish,_oledctl} \
			/usr/local/share/oledd/raspotify.service.conf \
			/usr/local/share/{doc/oledd/examples,oledd/pages}/*
		# Another project's Python package is also called oled.
		for path in /usr/local/lib*/python3*/*-packages/{oledd,oled}; do
			! compgen -G "${path%/*}/oledd-*.dist-info" >/dev/null || continue # it is pip's
			if [ -e "$path/_native.py" ] || grep -qsw oledd "$path/__init__.py"; then
				find "$path" -name '*.py' -o -name '*.pyi' -o -name py.typed
			fi
		done
	} | sort -u | while read -r path; do
		if [ -f "$path" ] || [ -L "$path" ]; then
			echo "$path"
		fi
	done
}

# Reads paths, and prints the names of the systemd units among them.
units_among() {
	sed -n 's|.*/systemd/system/\([^/]*\)$|\1|p'
}

has_meson_install() {
	[ -n "$(meson_installed_files)" ]
}

remove_meson_install() {
	local files units

	mapfile -t files < <(meson_installed_files)
	[ ${#files[@]} != 0 ] || return 0
	echo "Removing oledd from /usr/local"
	mapfile -t units < <(meson_installed_files | units_among)
	if [ ${#units[@]} != 0 ] && command -v systemctl >/dev/null; then
		! has_systemd || systemctl stop "${units[@]}"
		systemctl --quiet disable "${units[@]}"
	fi
	rm -f -- "${files[@]}"
	# Deepest first. An empty folder would still import as a Python package.
	printf '%s\n' "${files[@]%/*}" | sort -ru | while read -r folder; do
		while [[ $folder == /usr/local/*/oled* ]]; do
			rm -rf -- "$folder/__pycache__"
			rmdir -- "$folder" 2>/dev/null || break
			folder=${folder%/*}
		done
	done
	ldconfig
	! has_systemd || systemctl daemon-reload
}

# build_with_meson SOURCE
build_with_meson() {
	install_packages "${BUILD_PACKAGES[@]}"
	# No package of ours holds the libraries and fonts, so "apt autoremove" would take them.
	! is_debian || quietly apt-mark manual "${BUILD_PACKAGES[@]}"
	(cd "$1" && build_in build -Dtests=disabled)
}

# install_with_meson SOURCE
install_with_meson() {
	echo "Installing in /usr/local"
	quietly meson install -C "$1/build" --no-rebuild
	mkdir -p "${FILE_LIST%/*}"
	grep '^/usr/local/' "$1/build/meson-logs/install-log.txt" >"$FILE_LIST"
}

pages_are_enabled() {
	systemctl --quiet is-enabled oled-pages.service 2>/dev/null
}

# start_units [UNIT]...: as the Debian packages do, the daemon is enabled, and starts once it has a
# panel. So do the UNITs.
start_units() {
	local units=(oledd.socket oledd.service "$@")

	command -v systemctl >/dev/null || return 0
	systemctl --quiet enable "${units[@]}"
	has_systemd || return 0
	systemctl start oledd.socket
	! has_panel_file || systemctl start "${units[@]}" ||
		echo "oledd did not start. 'oledctl doctor' says why." >&2
}
