import cython

cdef int NONE, BRIDGE, BEGINS_BLOCK, INSIDE_BLOCK, DEAD_END, JUNCTION, ISLAND

@cython.locals(count=int, parts=int, only_rings_left=int, root=int, above=int, here=int, lowest=int, slot=int,
               stop=int, neighbour=int, seen=int)
cpdef int search(const int[::1] offsets, const int[::1] neighbours, int[::1] position_of, int[::1] vertex_at,
                 int[::1] parent, int[::1] size, unsigned char[::1] way_up, int[::1] low, int[::1] resume) except -1

cdef int tree_edge_kind(int lowest, int above) noexcept

@cython.locals(part=Py_ssize_t)
cpdef void list_roots(const int[::1] size, int[::1] roots)

@cython.locals(here=Py_ssize_t)
cpdef void mark_cycles(const int[::1] parent, const unsigned char[::1] way_up, unsigned char[::1] on_cycle)

@cython.locals(count=int, here=int, top=int, degree=int)
cpdef int trace_corridors(const int[::1] offsets, const int[::1] vertex_at, const int[::1] parent,
                          const unsigned char[::1] way_up, const unsigned char[::1] on_cycle, int[::1] first,
                          int[::1] length, unsigned char[::1] top_end, unsigned char[::1] bottom_end) except -1

cdef int end_kind(int degree, int is_on_cycle) noexcept

@cython.locals(here=int, owner=int, above=int, vertex=int, slot=int, seen=int)
cpdef void tally_cycles(const int[::1] offsets, const int[::1] neighbours, const int[::1] position_of,
                        const int[::1] vertex_at, const int[::1] parent, const unsigned char[::1] way_up,
                        const int[::1] group, unsigned char[::1] odd_depth, int[::1] back_edges,
                        int[::1] odd_back_edges, int[::1] blocks)

@cython.locals(item=int, key=int)
cpdef void counting_order(const int[::1] keys, int[::1] starts, int[::1] order)

@cython.locals(here=int)
cpdef void name_groups(const int[::1] parent, const unsigned char[::1] begins_group, int[::1] group)
