/* The recorded interface of wide boards. It is a part of recorded_abi.c. */
