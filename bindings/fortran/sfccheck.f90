! The Fortran 2018 interface to libsfccheck. Compile this file with your own. sfccheck.h describes each call.
!
! Numbers are C's: levels, keys, facets and leaves count from 0. Cells are cells(dimension, count). Keys have no
! sign in C, so one from 2**63 on shows as negative here. An argument that C allows to be NULL is optional.
module sfccheck
  use, intrinsic :: iso_c_binding
  implicit none

  enum, bind(c)
    enumerator :: SFC_OK = 0, SFC_UNSOUND, SFC_INVALID, SFC_FAILED, SFC_TOO_SMALL, SFC_INTERRUPTED, SFC_FORKED
    enumerator :: SFC_UNKNOWN = 0, SFC_PASS, SFC_FAIL
    enumerator :: SFC_EVEN = 0, SFC_ENDS
    enumerator :: SFC_EXACT = 0, SFC_COVER
    enumerator :: SFC_FACETS = 0, SFC_TOUCHING
    enumerator :: SFC_RECEIVE = 0, SFC_SEND
  end enum

  type, bind(c) :: sfc_curve
    integer(c_int64_t) :: id = 0
  end type

  type, bind(c) :: sfc_mesh
    integer(c_int64_t) :: id = 0
  end type

  type, bind(c) :: sfc_info
    integer(c_int32_t) :: dimension, children, roots, facets, max_level, regular, sound, conditions(5)
  end type

  type, bind(c) :: sfc_range
    integer(c_int64_t) :: first, last
  end type

  type, bind(c) :: sfc_contact
    integer(c_int32_t) :: leaf
    integer(c_int8_t) :: dimension, facet, back_facet, reserved
  end type

  type, bind(c) :: sfc_ghost
    integer(c_int32_t) :: part, leaf
  end type

  interface
    integer(c_int) function sfc_c_open(name, curve) bind(c, name="sfc_open")
      import
      character(kind=c_char), intent(in) :: name(*)
      type(sfc_curve), intent(out) :: curve
    end function

    integer(c_int) function sfc_periodic(curve, axes, periodic) bind(c)
      import
      type(sfc_curve), value :: curve
      integer(c_int32_t), value :: axes
      type(sfc_curve), intent(out) :: periodic
    end function

    integer(c_int) function sfc_c_on_roots(curve, path, forest) bind(c, name="sfc_on_roots")
      import
      type(sfc_curve), value :: curve
      character(kind=c_char), intent(in) :: path(*)
      type(sfc_curve), intent(out) :: forest
    end function

    integer(c_int) function sfc_close(curve) bind(c)
      import
      type(sfc_curve), value :: curve
    end function

    integer(c_int) function sfc_describe(curve, info) bind(c)
      import
      type(sfc_curve), value :: curve
      type(sfc_info), intent(out) :: info
    end function

    integer(c_int) function sfc_verify(curve) bind(c)
      import
      type(sfc_curve), value :: curve
    end function

    integer(c_int) function sfc_encode(curve, level, count, roots, cells, keys) bind(c)
      import
      type(sfc_curve), value :: curve
      integer(c_int32_t), value :: level
      integer(c_size_t), value :: count
      integer(c_int32_t), intent(in), optional :: roots(*)
      integer(c_int64_t), intent(in) :: cells(*)
      integer(c_int64_t), intent(out) :: keys(*)
    end function

    integer(c_int) function sfc_decode(curve, level, count, keys, roots, cells) bind(c)
      import
      type(sfc_curve), value :: curve
      integer(c_int32_t), value :: level
      integer(c_size_t), value :: count
      integer(c_int64_t), intent(in) :: keys(*)
      integer(c_int32_t), intent(out), optional :: roots(*)
      integer(c_int64_t), intent(out) :: cells(*)
    end function

    integer(c_int) function sfc_encode_points(curve, level, bounds, scale, count, points, keys) bind(c)
      import
      type(sfc_curve), value :: curve
      integer(c_int32_t), value :: level
      real(c_double), intent(in) :: bounds(*)
      integer(c_int), value :: scale
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: points(*)
      integer(c_int64_t), intent(out) :: keys(*)
    end function

    integer(c_int) function sfc_ranks(curve, level, shape, count, keys, ranks) bind(c)
      import
      type(sfc_curve), value :: curve
      integer(c_int32_t), value :: level
      integer(c_int64_t), intent(in) :: shape(*)
      integer(c_size_t), value :: count
      integer(c_int64_t), intent(in) :: keys(*)
      integer(c_int64_t), intent(out) :: ranks(*)
    end function

    integer(c_int) function sfc_neighbors(curve, level, count, keys, facets, neighbors, back) bind(c)
      import
      type(sfc_curve), value :: curve
      integer(c_int32_t), value :: level
      integer(c_size_t), value :: count
      integer(c_int64_t), intent(in) :: keys(*)
      integer(c_int16_t), intent(in) :: facets(*)
      integer(c_int64_t), intent(out) :: neighbors(*)
      integer(c_int16_t), intent(out), optional :: back(*)
    end function

    integer(c_int) function sfc_surrounding(curve, level, count, keys, around) bind(c)
      import
      type(sfc_curve), value :: curve
      integer(c_int32_t), value :: level
      integer(c_size_t), value :: count
      integer(c_int64_t), intent(in) :: keys(*)
      integer(c_int64_t), intent(out) :: around(*)
    end function

    integer(c_int) function sfc_box(curve, level, box, fit, capacity, ranges, count) bind(c)
      import
      type(sfc_curve), value :: curve
      integer(c_int32_t), value :: level
      integer(c_int64_t), intent(in) :: box(*)
      integer(c_int), value :: fit
      integer(c_size_t), value :: capacity
      type(sfc_range), intent(out) :: ranges(*)
      integer(c_size_t), intent(out) :: count
    end function

    integer(c_int) function sfc_box_of_points(curve, level, bounds, scale, box, fit, capacity, ranges, count) bind(c)
      import
      type(sfc_curve), value :: curve
      integer(c_int32_t), value :: level
      real(c_double), intent(in) :: bounds(*)
      integer(c_int), value :: scale
      real(c_double), intent(in) :: box(*)
      integer(c_int), value :: fit
      integer(c_size_t), value :: capacity
      type(sfc_range), intent(out) :: ranges(*)
      integer(c_size_t), intent(out) :: count
    end function

    integer(c_int) function sfc_mesh_new(curve, count, levels, keys, mesh) bind(c)
      import
      type(sfc_curve), value :: curve
      integer(c_size_t), value :: count
      integer(c_int32_t), intent(in) :: levels(*)
      integer(c_int64_t), intent(in) :: keys(*)
      type(sfc_mesh), intent(out) :: mesh
    end function

    integer(c_int) function sfc_mesh_close(mesh) bind(c)
      import
      type(sfc_mesh), value :: mesh
    end function

    integer(c_int) function sfc_mesh_size(mesh, count) bind(c)
      import
      type(sfc_mesh), value :: mesh
      integer(c_size_t), intent(out) :: count
    end function

    integer(c_int) function sfc_mesh_leaves(mesh, capacity, levels, keys, count) bind(c)
      import
      type(sfc_mesh), value :: mesh
      integer(c_size_t), value :: capacity
      integer(c_int32_t), intent(out) :: levels(*)
      integer(c_int64_t), intent(out) :: keys(*)
      integer(c_size_t), intent(out) :: count
    end function

    integer(c_int) function sfc_mesh_balance(mesh, reach, balanced) bind(c)
      import
      type(sfc_mesh), value :: mesh
      integer(c_int), value :: reach
      type(sfc_mesh), intent(out) :: balanced
    end function

    integer(c_int) function sfc_mesh_adjacency(mesh, reach, starts, capacity, contacts, count) bind(c)
      import
      type(sfc_mesh), value :: mesh
      integer(c_int), value :: reach
      integer(c_intptr_t), intent(out) :: starts(*)
      integer(c_size_t), value :: capacity
      type(sfc_contact), intent(out) :: contacts(*)
      integer(c_size_t), intent(out) :: count
    end function

    integer(c_int) function sfc_mesh_split(mesh, parts, weights, starts) bind(c)
      import
      type(sfc_mesh), value :: mesh
      integer(c_int32_t), value :: parts
      real(c_double), intent(in), optional :: weights(*)
      integer(c_intptr_t), intent(out) :: starts(*)
    end function

    integer(c_int) function sfc_mesh_ghosts(mesh, reach, parts, starts, part, direction, capacity, ghosts, count) bind(c)
      import
      type(sfc_mesh), value :: mesh
      integer(c_int), value :: reach
      integer(c_int32_t), value :: parts
      integer(c_intptr_t), intent(in) :: starts(*)
      integer(c_int32_t), value :: part
      integer(c_int), value :: direction
      integer(c_size_t), value :: capacity
      type(sfc_ghost), intent(out) :: ghosts(*)
      integer(c_size_t), intent(out) :: count
    end function

    subroutine sfc_watch(flag) bind(c)
      import
      type(c_ptr), value :: flag
    end subroutine

    type(c_ptr) function sfc_c_message() bind(c, name="sfc_message")
      import
    end function

    integer(c_size_t) function sfc_c_strlen(string) bind(c, name="strlen")
      import
      type(c_ptr), value :: string
    end function
  end interface

contains

  integer(c_int) function sfc_open(name, curve)
    character(*), intent(in) :: name
    type(sfc_curve), intent(out) :: curve
    sfc_open = sfc_c_open(trim(name) // c_null_char, curve)
  end function

  integer(c_int) function sfc_on_roots(curve, path, forest)
    type(sfc_curve), intent(in) :: curve
    character(*), intent(in) :: path
    type(sfc_curve), intent(out) :: forest
    sfc_on_roots = sfc_c_on_roots(curve, trim(path) // c_null_char, forest)
  end function

  function sfc_message() result(message)
    character(:), allocatable :: message
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(sfc_c_message(), letters, [sfc_c_strlen(sfc_c_message())])
    allocate (character(size(letters)) :: message)
    message = transfer(letters, message)
  end function
end module
