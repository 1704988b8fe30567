/* The recorded interface of single rectangles. It is a part of recorded_abi.c. */
