#!/usr/bin/env bash
# PrairieLearn runs this for each submission.
set -uo pipefail
results=/grade/results/results.json
mkdir -p /grade/results
chmod go-w /grade /grade/results /grade/student
chmod go= /grade/tests
[[ ! -d /dev/shm ]] || chmod go=x /dev/shm

: >"$results"
openssl enc -d -aes-256-cbc -pbkdf2 -pass file:/grade/tests/key -in /opt/sealed | tar -xpf - -C /opt/vksteps &&
    HOME=/root VKSTEPS_PREBUILT=1 /opt/vksteps/build/bin/vksteps grade @UNIT@ /grade/student --sandbox user \
        --format prairielearn >"$results"
# What is not gradable costs the student neither points nor an attempt.
[[ -s $results ]] ||
    echo '{"gradable": false, "format_errors": ["The grader failed. Please tell your instructor."]}' >"$results"
