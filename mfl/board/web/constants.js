// Written by scripts/make_types.py from the Python source. Change that, and run the script again.
export const CHUNK = 32;
export const GONE = 4404;
