#ifndef ORDEAL_ARCH_TEARING_H
#define ORDEAL_ARCH_TEARING_H

struct tearing {
    int unused;
};

#endif
