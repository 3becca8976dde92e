#!/usr/bin/env bash
# Builds the plugin and draws a contour boxplot, without a display.
#   Scripts/demo.sh                      a synthetic ensemble
#   Scripts/demo.sh FOLDER --label 201   your files; --help lists the options
set -euo pipefail
. "$(dirname "$0")/setup.sh"

install_packages "${build_packages[@]}"
build_project InclusionDepth
xvfb-run -a pvbatch "$root/Scripts/demo.py" "$@"
