import cython

@cython.final
cdef class CycleSearch:
    cdef const int[::1] offsets, heads
    cdef const unsigned char[::1] is_fork
    cdef int[::1] queue, came_from, came_by, path, resume, blocked, seen_in, place
    cdef unsigned char[::1] is_blocked, is_done, leads_back, is_covered
    cdef int searches, blocked_count
    cdef long long steps_left

    @cython.locals(has_fork=bint, index=int, tail=int, arc=int, length=int, outcome=int)
    cpdef int run(self, const int[::1] nodes, long long steps) except -1

    @cython.locals(start=int, done=int, queued=int, node=int, arc=int, head=int, length=int)
    cdef int _shortest_cycle(self, int tail, int first_arc) except -1

    @cython.locals(length=int, node=int, head=int, closed=int)
    cdef int _all_cycles(self, int root) except -1

    cdef int _enter(self, int node, int length) except -1

    cdef int _leave(self, int node, int length) except -1

    cdef void _unblock(self, int node)
