#!/usr/bin/env bash
# Builds the plugin and draws a contour boxplot, without a display.
#   Scripts/demo.sh                      a synthetic ensemble
#   Scripts/demo.sh FOLDER --label 201   your files; --help lists the options
set -euo pipefail
. "$(dirname "$0")/setup.sh"

install_packages "${build_packages[@]}"
build_project InclusionDepth
# Without -noreset, Xvfb refuses connections for a moment after ParaView has probed it.
xvfb-run -a -s "-screen 0 1280x1024x24 -noreset" pvbatch "$root/Scripts/demo.py" "$@"
