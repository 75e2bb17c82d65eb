// B0 to B11111111.
#ifndef GLASSWORK_BINARY_H
#define GLASSWORK_BINARY_H

#define GW_BITS1(name, value) name##0 = (value)*2, name##1 = (value)*2 + 1,
#define GW_BITS2(name, value) \
    GW_BITS1(name, value) GW_BITS1(name##0, (value)*2) GW_BITS1(name##1, (value)*2 + 1)
#define GW_BITS3(name, value) \
    GW_BITS1(name, value) GW_BITS2(name##0, (value)*2) GW_BITS2(name##1, (value)*2 + 1)
#define GW_BITS4(name, value) \
    GW_BITS1(name, value) GW_BITS3(name##0, (value)*2) GW_BITS3(name##1, (value)*2 + 1)
#define GW_BITS5(name, value) \
    GW_BITS1(name, value) GW_BITS4(name##0, (value)*2) GW_BITS4(name##1, (value)*2 + 1)
#define GW_BITS6(name, value) \
    GW_BITS1(name, value) GW_BITS5(name##0, (value)*2) GW_BITS5(name##1, (value)*2 + 1)
#define GW_BITS7(name, value) \
    GW_BITS1(name, value) GW_BITS6(name##0, (value)*2) GW_BITS6(name##1, (value)*2 + 1)

enum { GW_BITS1(B, 0) GW_BITS7(B0, 0) GW_BITS7(B1, 1) };

#endif
