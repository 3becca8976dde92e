#!/usr/bin/env bash
# Runs the README's two commands on Debian 13 (ParaView 5.13), in a chroot that is kept for the next
# run. Needs root, 6 GB and about 15 minutes. Tests what is committed.
# A FOLDER that already holds another Debian, such as 14 (ParaView 6.1), is used as it is.
#   Testing/debian13.sh FOLDER [arguments for Scripts/test.sh]
set -euo pipefail
. "$(dirname "$0")/../Scripts/setup.sh"
jail=$(realpath -m "${1:?give a folder for the chroot}")
shift

if [ ! -e "$jail/etc/debian_version" ]; then
  install_packages debootstrap
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' | grep -v security | head -n 1)
  debootstrap --variant=minbase --include=ca-certificates trixie "$jail" "$mirror"
  cp /etc/hosts "$jail/etc/"
  cp /etc/ssl/certs/ca-certificates.crt "$jail/etc/ssl/certs/"
fi
mkdir -p "$jail/srv/project" "$jail/srv/shared"
git -C "$root" archive HEAD | tar -x -C "$jail/srv/project"
data=${IDEPTH_DATA_DIR:-$root/../shared/data}
[ ! -d "$data" ] || [ -d "$jail/srv/shared/data" ] || cp -r "$data" "$jail/srv/shared/data"

# In a mount namespace of its own, so that nothing stays mounted.
# shellcheck disable=SC2016
unshare --mount bash -c '
  for folder in dev proc sys; do mount --rbind "/$folder" "$0/$folder"; done
  exec chroot "$0" env -i HOME=/root PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 \
    IDEPTH_CMAKE_ARGS=-DIDEPTH_WERROR=ON \
    bash -c "cd /srv/project && Scripts/demo.sh && Scripts/test.sh \"\$@\"" test "$@"
' "$jail" "$@"
