import cython

cdef int NONE
cdef double FAR

@cython.final
cdef class Merging:
    cdef const int[::1] tails, heads, reverse, first_place
    cdef const unsigned char[::1] is_start
    cdef int[::1] parent, first_out, ways_in, came_by, queue, next_out, is_on_cycle
    cdef int[::1] sources, cycle_length, starts, has_grown, is_on_route
    cdef long long[::1] visited_in
    cdef readonly int[::1] place, best_place, is_troubled
    cdef long long searches
    cdef int source_count, crowded_starts
    cdef double shortfall
    cdef readonly long long work, arcs_left
    cdef readonly int mutex_vertices
    cdef readonly double cost

    @cython.locals(arc=int, shortest=int, index=int)
    cpdef bint close(
        self, const unsigned char[::1] is_used, int fleet, bint counts_all, double penalty, long long most_arcs
    ) except -1

    @cython.locals(vertex=int, arc=int, tail=int, head=int, places=int)
    cdef int _take_stock(self, const unsigned char[::1] is_used, bint counts_all) except -1

    @cython.locals(shortest=int, index=int, length=int)
    cdef int _measure(self, int fleet) except -1

    @cython.locals(first_search=cython.longlong, start=int, place=int)
    cdef void _list_sources(self)

    @cython.locals(done=int, queued=int, length=int, level_end=int, index=int, arc=int, head=int)
    cdef int _cycle_through(self, int source, int longest) except -1

    @cython.locals(place=int)
    cdef void _follow_cycle(self, int source, bint merges)

    cdef void _merge(self, int one, int other)

    cdef int _find(self, int vertex) except -1
