#!/usr/bin/env bash
# Runs a command with an expat that defers reparsing: the system's, or Debian's newest, unpacked.
set -euo pipefail
defers() { grep -qs XML_SetReparseDeferralEnabled "$@"; }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
if ! defers /usr/lib/*/libexpat.so.1 /lib/*/libexpat.so.1; then
  (cd "$work" && apt-get download -qq libexpat1 && dpkg-deb -x ./*.deb .) || exit 77
  library=$(find "$work" -name libexpat.so.1)
  defers "$library" || exit 77
  export LD_LIBRARY_PATH=${library%/*}
fi
"$@"
