FROM debian:12
# Mounted, not copied, so that no layer of the image holds the solution, the hidden tests or the key.
RUN --mount=type=bind,target=/root/bundle bash /root/bundle/setup.sh
