"""Times the batch calls, and the peers that are installed. Run it with python."""

import importlib.util
import statistics
import time

import numpy as np

import sfccheck

COUNT = 1 << 22


def measure(name, work):
    times = []
    for _ in range(6):
        start = time.perf_counter()
        result = work()
        times.append((time.perf_counter() - start) / COUNT * 1e9)
    print(f"{name:32} first {times[0]:7.1f} ns, later {statistics.median(times[1:]):7.1f} ns")
    return result


def keys(random, dimension, level):
    curve = sfccheck.Curve(f"hilbert:d={dimension}")
    cells = random.integers(0, 1 << level, (COUNT, dimension), np.uint64)
    found = measure(f"encode {dimension}D", lambda: curve.encode(cells, level))
    measure(f"decode {dimension}D", lambda: curve.decode(found, level))


def points(random):
    curve, points = sfccheck.Curve("hilbert"), random.uniform(-90, 90, (COUNT, 2))
    bounds = (-180, -90, 180, 90)
    ours = measure("points", lambda: curve.encode(points, 16, bounds=bounds, scale="ends"))
    if importlib.util.find_spec("geopandas"):
        import geopandas

        series = geopandas.GeoSeries.from_xy(*points.T)
        theirs = measure("points, GeoPandas", lambda: series.hilbert_distance(bounds, level=16))
        print("keys that differ:", (ours != theirs.to_numpy()).sum())


def sphere(random):
    curve, pixels = sfccheck.Curve("healpix"), random.integers(0, 12 << 58, COUNT)
    measure("healpix", lambda: curve.surrounding(pixels, 29))
    if importlib.util.find_spec("healpy"):
        import healpy

        measure("healpix, healpy", lambda: healpy.get_all_neighbours(1 << 29, pixels, nest=True))


if __name__ == "__main__":
    random = np.random.default_rng(1)
    keys(random, 2, 32)
    keys(random, 3, 21)
    points(random)
    sphere(random)
