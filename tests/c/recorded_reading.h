/* The recorded interface of the reader. It is a part of recorded_abi.c. */
