import cython

from unjam._planning.search.pibt_kernel cimport Pibt

cdef int NO_NODE, ROOT, GROWTH_FACTOR, RESTART_ODDS, HASH_SHIFT
cdef long long INFINITELY_FAR
cdef unsigned long long HASH_PRIME, ALL_BITS

cdef struct Node:
    unsigned long long hash
    long long counter
    int depth, parent, above, below

@cython.final
cdef class Lacam:
    cdef Pibt pibt
    cdef const int[::1] priority
    cdef Node[::1] nodes
    cdef int[:, ::1] configurations, orders
    cdef int[::1] explored
    cdef int top, best, node_count, capacity
    cdef long long horizon, iterations, iterations_at_best
    cdef readonly long long distance_left

    cpdef bint is_solved(self)
    cpdef bint is_exhausted(self)
    cpdef bint has_reached_horizon(self) noexcept nogil
    cpdef bint run(self, long long patience, long long work) except -1
    cdef bint is_over(self, long long patience) noexcept nogil

    @cython.locals(node=int)
    cdef int iterate(self) except -1 nogil

    @cython.locals(has_some=bint)
    cdef bint has_constraints_left(self, int node) except -1 nogil

    @cython.locals(digits=cython.longlong, ends_level=bint, is_valid=bint, rank=int, robot=int, vertex=int, lanes=int,
                   options=int, digit=int, option=int)
    cdef bint apply_next_constraint(self, int node) except -1 nogil

    @cython.locals(key=cython.ulonglong, robot=int, entry=int, node=int)
    cdef int visit(self, const int[::1] configuration, int parent) except -1 nogil

    @cython.locals(entry=int)
    cdef int entry_for(self, unsigned long long key, const int[::1] configuration) except -1 nogil

    @cython.locals(robot=int)
    cdef bint holds(self, int node, unsigned long long key, const int[::1] configuration) except -1 nogil

    @cython.locals(node=int, distance_left=cython.longlong, placed=int, rank=int, robot=int)
    cdef int add_node(self, const int[::1] configuration, unsigned long long key, int parent) except -1 nogil

    @cython.locals(rows=int, node=int)
    cdef void make_room(self)

    cdef int put_on_top(self, int node) except -1 nogil

    @cython.locals(above=int, below=int)
    cdef int unlink(self, int node) except -1 nogil

    @cython.locals(path=list, node=int)
    cpdef path_to_best(self)
