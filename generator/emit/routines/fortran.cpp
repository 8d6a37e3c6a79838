#include "byparts/generator/emit/routines.hpp"

namespace byparts::exact {

const RoutineTexts fortran_routines{
    R"(
  pure function $id$_$grid$node(i) result(x)
    integer, intent(in) :: i
    real(real64) :: x
?!nodes     x = i
?nodes     x = $id$_$nodes$(min(i + 1, $listed$)) + max(i + 1 - $listed$, 0)
  end function

  ! The routines stop the program if a size does not fit the table.
  ! The points of [a, b] that fill x, and their spacing.
  subroutine $id$_$grid$grid(a, b, x, h)
    real(real64), intent(in) :: a, b
    real(real64), intent(out) :: x(0:), h
    integer :: i, n
    n = size(x)
    if (n < $least$) error stop "this table needs at least $least$ points"
    do i = 0, n / 2
      x(i) = $id$_$grid$node(i)
    end do
    h = (b - a) / (x(n / 2) + x((n - 1) / 2))
    x(n - 1:(n + 1) / 2:-1) = b - h * x(:n / 2 - 1)
    x(:(n - 1) / 2) = a + h * x(:(n - 1) / 2)
  end subroutine

  function $id$_$grid$grid_weights(n, h) result(w)
    integer, intent(in) :: n
    real(real64), intent(in) :: h
    real(real64) :: w(n)
    if (n < $least$) error stop "this table needs at least $least$ points"
    w = h
    w(:$width$) = h * $id$_$weights$
    w(n:n + 1 - $width$:-1) = w(:$width$)
  end function

  function $id$_$grid$integrate(u, h) result(integral)
    real(real64), intent(in) :: u(:), h
    real(real64) :: integral
    integral = sum(u * $id$_$grid$grid_weights(size(u), h))
  end function
)",
    R"(
  ! The terms of row i of $name$ on n columns and m rows, counted from 0, for spacing 1.
  pure subroutine $id$_row$variant$(n, m, i, terms, columns, values)
    integer, intent(in) :: n, m, i
    integer, intent(out) :: terms, columns(:)
    real(real64), intent(out) :: values(:)
    integer :: j, place
    if (i < $leftrows$) then
      terms = min($leftcolumns$, n)
      columns(:terms) = [(j, j = 0, terms - 1)]
      values(:terms) = $id$_$left$(i + 1, :terms)
    else if (m - 1 - i < $rightrows$) then
      terms = min($rightcolumns$, n)
      columns(:terms) = [(n - 1 - j, j = 0, terms - 1)]
      values(:terms) = $sign$ * $id$_$right$(m - i, :terms)
    else
      terms = 0
      do j = 0, $taps$ - 1
        place = $step$ * i + $shift$ + $direction$ * j
        if (modulo(place, $divisor$) /= 0 .or. place < 0 .or. place >= $divisor$ * n) cycle
        terms = terms + 1
        columns(terms) = place / $divisor$
        values(terms) = $factor$ * $id$_$stencil$(j + 1)
      end do
    end if
  end subroutine
)",
    R"(
  ! The terms of row i of D2(b) on n nodes, counted from 0, for spacing 1. Terms in one column add up.
  pure subroutine $id$_row(b, n, m, i, terms, columns, values)
    real(real64), intent(in) :: b(0:)
    integer, intent(in) :: n, m, i
    integer, intent(out) :: terms, columns(:)
    real(real64), intent(out) :: values(:)
    integer :: depth, edge, inward, j, k
    depth = min(i, m - 1 - i)
    edge = merge(0, n - 1, depth == i)
    inward = merge(1, -1, depth == i)
    terms = 0
    do k = 0, merge(min($blocks$, n) - 1, -1, depth < $size$)
      do j = 0, min($size$, n) - 1
        terms = terms + 1
        columns(terms) = edge + inward * j
        values(terms) = -b(edge + inward * k) * &
          $id$_M(k * $size$ + depth + 1, j + 1)
      end do
    end do
    do k = max(depth - $half$, $blocks$), depth + $half$
      do j = k - $half$, min(k + $half$, n - 1)
        terms = terms + 1
        columns(terms) = edge + inward * j
        values(terms) = -b(edge + inward * k) * &
          $id$_M_interior(depth - k + $half$ + 1, j - k + $half$ + 1)
      end do
    end do
    do j = 0, merge($reach$ - 1, -1, depth == 0)
      terms = terms + 1
      columns(terms) = edge + inward * j
      values(terms) = -b(edge) * $id$_boundary_derivative(j + 1)
    end do
    if (depth < $width$) values(:terms) = values(:terms) / $id$_norm(depth + 1)
  end subroutine
)",
    R"(
  ! How many rows $name$ has on n columns.
  function $id$_rows$variant$(n) result(m)
    integer, intent(in) :: n
    integer :: m
    if (n < $least$) error stop "this table needs at least $least$ points"
?halved     if (modulo(n + $excess$, 2) /= 0) error stop "that is not the fine grid of any coarse one"
    m = ($divisor$ * n + $excess$) / $step$
  end function

  ! out = $name$ u.
  subroutine $id$_apply$variant$($b$u, h, out)
    real(real64), intent(in) :: u(0:), h
?b     real(real64), intent(in) :: b(:)
    real(real64), intent(out) :: out(0:)
    integer :: i, terms, columns($most$)
    real(real64) :: values($most$)
    i = $id$_rows$variant$(size(u))
    if (size(out) /= i) error stop "the result has the wrong size"
?b     if (size(b) /= i) error stop "the coefficient has the wrong size"
    do i = 0, size(out) - 1
      call $id$_row$variant$($b$size(u), size(out), i, terms, columns, values)
      out(i) = sum(values(:terms) * u(columns(:terms))) / h**$power$
    end do
  end subroutine

  ! The dense matrix, on as many columns as it has.
  subroutine $id$_matrix$variant$($b$h, a)
    real(real64), intent(in) :: h
?b     real(real64), intent(in) :: b(:)
    real(real64), intent(out) :: a(0:, 0:)
    integer :: i, k, m, terms, columns($most$)
    real(real64) :: values($most$)
    m = $id$_rows$variant$(size(a, 2))
    if (size(a, 1) /= m) error stop "the matrix has the wrong shape"
?b     if (size(b) /= m) error stop "the coefficient has the wrong size"
    a = 0
    do i = 0, m - 1
      call $id$_row$variant$($b$size(a, 2), m, i, terms, columns, values)
      do k = 1, terms
        a(i, columns(k)) = a(i, columns(k)) + values(k) / h**$power$
      end do
    end do
  end subroutine
)"};

}  // namespace byparts::exact
