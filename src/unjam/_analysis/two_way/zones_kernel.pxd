import cython

@cython.locals(index=Py_ssize_t, hole=int)
cpdef void slide_holes_to_roots(const int[::1] parent, const int[::1] roots, const int[::1] robot_at, int[::1] seat)

@cython.locals(here=int, line=Py_ssize_t, start=int, top=int, bottom=int, rank=int, step=int, robot=int, zone=int)
cpdef void label_blocked_lines(const int[::1] parent, const int[::1] size, const int[::1] group,
                               const int[::1] robot_at, int[::1] robots_before, const int[::1] first,
                               const int[::1] length, const unsigned char[::1] top_on_line,
                               const unsigned char[::1] bottom_on_line, const int[::1] fleet,
                               const int[::1] room_above, const int[::1] room_below, int[::1] home,
                               unsigned char[::1] stuck)

@cython.locals(run=Py_ssize_t, start=Py_ssize_t, count=Py_ssize_t, best=Py_ssize_t, rival=Py_ssize_t,
               matched=Py_ssize_t, ours=int, theirs=int, step=Py_ssize_t)
cpdef void turn_to_least(const int[::1] seated, const int[::1] bounds, int[::1] word)

@cython.locals(run=Py_ssize_t, start=int, odd=bint, repeats=bint, place=int, target=int)
cpdef void mark_parity(int[::1] sorted_place, const int[::1] bounds, int[::1] word)
