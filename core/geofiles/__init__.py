"""Safe opening of vector files, and coordinate systems.

GDAL only ever sees a file whose format we have checked, alone in a directory of ours, so no upload can make
it open another file or a URL.
"""
