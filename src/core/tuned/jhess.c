#include "core/tuned/tuned.h"

Status tuned_jhess(Workbench *w, Reduction *r)
{
    return jhess_reduce(w, r);
}
