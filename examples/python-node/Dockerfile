FROM debian:12-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends python3-msgpack python3-zmq \
    && rm -rf /var/lib/apt/lists/*
WORKDIR /app
COPY adup.py frames.py link.py node.py ./
# A number, so that Kubernetes can check runAsNonRoot.
USER 65534:65534
CMD ["/usr/bin/python3", "node.py"]
