# Sourced by the other scripts.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/build/venv

# A compiler takes up to about 2 GiB.
jobs=$(awk -v cores="$(nproc)" '/MemTotal/ { fit = int($2 / 2e6); print (fit < 1 ? 1 : fit < cores ? fit : cores) }' /proc/meminfo)
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$jobs}

# The toolkit's installer does not put nvcc on the path.
if ! command -v nvcc > /dev/null && [ -x /usr/local/cuda/bin/nvcc ]; then
  PATH=$PATH:/usr/local/cuda/bin
fi

# With ccache, the wheel and the consumers reuse what the main build or the quickstart compiled.
if command -v ccache > /dev/null; then
  export CCACHE_BASEDIR=$root CMAKE_CXX_COMPILER_LAUNCHER=ccache CMAKE_CUDA_COMPILER_LAUNCHER=ccache
fi

step() { printf '\n== %s (at %d s)\n' "$1" "$SECONDS"; }
