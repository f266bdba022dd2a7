#ifndef ORDEAL_ARCH_STRENGTHEN_H
#define ORDEAL_ARCH_STRENGTHEN_H

struct strengthener {
    int unused;
};

#endif
