"""Times one method on the two images in a .npy file, and saves u and v in another.

The methods are geospline, scikit-image's tvl1 and ilk with their default settings, and OpenCV's dis
with its most accurate preset. The processor time is printed too.
"""

import sys
import time

import numpy as np


def geospline():
    from checkout import import_plugin

    import_plugin()
    from geospline.core.motion.coarse_to_fine import estimate_flow

    def solve(before, after):
        flow = estimate_flow(before, after).read()
        return flow.u, flow.v

    return solve


def dis():
    import cv2

    method = cv2.DISOpticalFlow_create(cv2.DISOPTICAL_FLOW_PRESET_MEDIUM)

    def solve(*images):
        # It takes only bytes.
        before, after = (np.rint(255 * image).astype(np.uint8) for image in images)
        return np.moveaxis(method.calc(before, after, None), -1, 0)

    return solve


def peer(name):
    from skimage import registration

    method = getattr(registration, f"optical_flow_{name}")
    return lambda before, after: method(before, after)[::-1]


if __name__ == "__main__":
    name, source, target = sys.argv[1:]
    solve = geospline() if name == "geospline" else dis() if name == "dis" else peer(name)
    images = np.load(source)
    # scikit-image expects values from 0 to 1.
    images = ((images - images.min()) / np.ptp(images)).astype(np.float32)
    start, used = time.perf_counter(), time.process_time()
    field = solve(*images)
    print(f"seconds={time.perf_counter() - start}")
    print(f"processor={time.process_time() - used:.3f}")
    np.save(target, field)
