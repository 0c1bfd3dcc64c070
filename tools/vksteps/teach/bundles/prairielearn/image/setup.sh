#!/usr/bin/env bash
# Builds the image. PrairieLearn pulls images from a registry where anyone can, so what is private is sealed with a
# key that only the question has.
set -euo pipefail
bundle=$(cd -- "$(dirname -- "$0")" && pwd)

apt-get update
DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends openssl
bash "$bundle/install.sh" @UNIT@
install -m 755 "$bundle/entrypoint.sh" /opt/entrypoint.sh

cd /opt/vksteps
private=(assignments/@UNIT@ build/tests/@UNIT@_test)
tar -cf - "${private[@]}" | openssl enc -aes-256-cbc -pbkdf2 -pass "file:$bundle/key" -out /opt/sealed
rm -rf "${private[@]}"
