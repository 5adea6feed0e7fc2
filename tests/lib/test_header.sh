#!/bin/bash
# test_header.sh HEADER: oled.h compiles alone, twice over, as C and as C++.
set -euo pipefail

check() {
	local compiler=$1 language=$2 standard=$3

	echo "$standard"
	"$compiler" -x "$language" -std="$standard" -fsyntax-only -I"$(dirname "$header")" \
		-Werror -pedantic -Wall -Wextra -Wconversion -Wundef - <<-'EOF'
		#include <oled.h>
		#include <oled.h>
		const uint32_t colors[] = {OLED_RGB(1, 2, 3), OLED_RGBA(1, 2, 3, 4)};
		#ifdef __cplusplus
		/* An error if the header gave the function C++ linkage. */
		extern "C" struct oled *oled_create(void);
		#endif
	EOF
}

header=$1
check cc c c99
check cc c c2x
check c++ c++ c++11
check c++ c++ c++20
