"""window.py IN.sgy OUT.sgy INLINE: segyio finds a cube's geometry, and copies one in-line with its headers."""

import sys

import segyio

source, target, line = sys.argv[1], sys.argv[2], int(sys.argv[3])
with segyio.open(source) as cube:
    spec = segyio.tools.metadata(cube)
    spec.ilines = [line]
    with segyio.create(target, spec) as part:
        part.text[0], part.bin = cube.text[0], cube.bin
        part.header.iline[line] = cube.header.iline[line]
        part.iline[line] = cube.iline[line]
