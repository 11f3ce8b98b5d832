#!/usr/bin/env bash
# For scripts that set `root` to the checkout, and work in another folder.
: "${root:?}"

copy_checkout() {
  mkdir "$1"
  git -C "$root" ls-files -z --cached --others --exclude-standard |
    tar -C "$root" --null --files-from - --ignore-failed-read -c | tar -C "$1" -x
}

# A repository of the files as they are now, committed or not.
make_repository() {
  copy_checkout repository
  git init -q -b main repository
  git -C repository add -A
  git -C repository -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false \
    commit -qm Snapshot
}
