#!/bin/bash
# test_exports.sh LIBRARY HEADER EXPORTS: what programs already linked against liboled rely on.
set -euo pipefail
export LC_ALL=C
library=$1 header=$2 pinned=$3

dynamic() {
	readelf --dynamic "$library" | sed -n "s/.*($1).*\[\(.*\)\]/\1/p"
}

exports() {
	readelf --dyn-syms --wide "$library" |
		awk '$5 ~ /GLOBAL|WEAK/ && $7 ~ /^[0-9]+$/ { print $8 }' | sort
}

expect() {
	echo "$1"
	diff -u <(echo "$2") <(echo "$3")
}

expect "the soname is liboled.so.1" liboled.so.1 "$(dynamic SONAME)"
expect "the exports and their versions are the released ones" "$(cat "$pinned")" "$(exports)"
expect "the header declares exactly the exports" "$(exports | cut -d@ -f1 | sort)" \
	"$(grep '^[a-z]' "$header" | grep -o 'oled_[a-z_0-9]*(' | tr -d '(' | sort)"
# The loader, and a sanitizer's runtime in a build that has one, are the toolchain's doing.
expect "it needs libc alone" libc.so.6 "$(dynamic NEEDED | grep -Ev '^(ld-|lib(a|ub|t)san)')"
expect "it never exits, nor writes to standard output" "" "$(readelf --dyn-syms --wide "$library" |
	grep -E ' UND (__)?(v?printf|puts|perror|syslog|_?exit|stdout)(_chk)?@')"
expect "only the trace writes to standard error" trace.c.o \
	"$(cd "$library.p" && nm -A ./*.o | sed -nE 's/^..(.*): +U (stderr|log_.*)$/\1/p')"
