#!/usr/bin/env bash
# wayland_glfw.sh FOLDER: unpacks a GLFW that speaks Wayland there, without installing it.
# Debian 12 builds GLFW 3.3 once for X11 and once for Wayland, and the two packages exclude each other.
set -euo pipefail

mkdir -p -- "$1"
cd -- "$1"
[[ -e libglfw.so.3 ]] && exit 0
apt-get download libglfw3-wayland || { apt-get update && apt-get download libglfw3-wayland; }
dpkg-deb --extract libglfw3-wayland_*.deb package
cp -L package/usr/lib/*/libglfw.so.3 .
