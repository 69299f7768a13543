# docker build -t icx . && docker run --gpus all icx --base 53747712
# CUDA 12 runs on older drivers than 13 does.
ARG CUDA=12.8.1
FROM nvidia/cuda:${CUDA}-devel-ubuntu24.04 AS build
COPY . /icx
WORKDIR /icx
RUN scripts/setup \
    && cmake -B build -G Ninja -DICX_CUDA=ON -DICX_MPI=OFF \
    && cmake --build build --target package

FROM nvidia/cuda:${CUDA}-base-ubuntu24.04
COPY --from=build /icx/build/icx_*.deb /tmp/
RUN apt-get update \
    && apt-get install -y --no-install-recommends /tmp/icx_*.deb \
    && rm -rf /tmp/icx_*.deb /var/lib/apt/lists/*
ENTRYPOINT ["icx-gpu"]
