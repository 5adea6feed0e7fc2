"""Prints the folder for Python modules under a prefix, preferring one that Python searches."""

import site
import sys
import sysconfig

prefix = sys.argv[1]
searched = [path for path in site.getsitepackages() if path.startswith(f"{prefix}/lib")]
usual = sysconfig.get_path("purelib", "posix_prefix", {"base": prefix})
print(searched[0] if searched else usual)
