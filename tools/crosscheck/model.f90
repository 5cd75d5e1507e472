! Two coupled blocks, x' = -x + F(u + beta B x), with B = [[1 - e1, e1], [e2, 1 - e2]],
! e1 = eps (1 + K) and e2 = eps (1 - K). The names below are the positions in AUTO's PAR.
module threshold_model
  implicit none
  integer, parameter :: dp = kind(1d0)
  integer, parameter :: EPS = 1, U = 2, BETA = 3, K = 4, FAMILY = 5, FIRST = 6, SECOND = 7
  integer, parameter :: GAMMA_LAW = 1, LOGISTIC_LAW = 2, NORMAL_LAW = 3
contains

  subroutine law(par, z, cdf, density)
    real(dp), intent(in) :: par(*), z
    real(dp), intent(out) :: cdf, density
    real(dp) :: w
    integer :: j

    select case (nint(par(FAMILY)))
    case (GAMMA_LAW)  ! for a whole shape, one less a sum of Poisson probabilities
      w = max(z, 0d0) / par(SECOND)
      density = exp(-w)
      cdf = 1 - density
      do j = 1, nint(par(FIRST)) - 1
        density = density * w / j
        cdf = cdf - density
      end do
    case (LOGISTIC_LAW)
      cdf = 1 / (1 + exp((par(FIRST) - z) / par(SECOND)))
      density = cdf * (1 - cdf)
    case (NORMAL_LAW)
      w = (z - par(FIRST)) / par(SECOND)
      cdf = erfc(-w / sqrt(2d0)) / 2
      density = exp(-w * w / 2) / sqrt(2 * acos(-1d0))
    case default
      error stop "unknown family"
    end select
    density = density / par(SECOND)
  end subroutine
end module

subroutine func(ndim, x, icp, par, ijac, rate, by_x, by_par)
  use threshold_model
  implicit none
  integer, intent(in) :: ndim, icp(*), ijac
  real(dp), intent(in) :: x(ndim), par(*)
  real(dp), intent(out) :: rate(ndim)
  real(dp), intent(inout) :: by_x(ndim, ndim), by_par(ndim, *)
  real(dp) :: share(2), e, cdf, density
  integer :: i, j

  share = [1 + par(K), 1 - par(K)]
  do i = 1, 2
    j = 3 - i
    e = par(EPS) * share(i)
    call law(par, par(U) + par(BETA) * ((1 - e) * x(i) + e * x(j)), cdf, density)
    rate(i) = cdf - x(i)
    if (ijac >= 1) then
      by_x(i, i) = density * par(BETA) * (1 - e) - 1
      by_x(i, j) = density * par(BETA) * e
    end if
    if (ijac >= 2) then
      by_par(i, EPS) = density * par(BETA) * share(i) * (x(j) - x(i))
      by_par(i, U) = density
    end if
  end do
end subroutine

! The iteration x <- F(u + beta x) leads from 1 and 0 to the two stable scalar states. They make
! an equilibrium if eps = 0, or if both blocks take the same one.
subroutine stpnt(ndim, x, par, t)
  use threshold_model
  implicit none
  integer, intent(in) :: ndim
  real(dp), intent(inout) :: x(ndim), par(*)
  real(dp), intent(in) :: t
  real(dp) :: density
  integer :: i, step
  logical :: mixed

  read (*, *) par(EPS:SECOND), x
  mixed = abs(x(1) - x(2)) > 0.5
  do i = 1, 2
    do step = 1, 10000
      call law(par, par(U) + par(BETA) * x(i), x(i), density)
    end do
  end do
  if (mixed .and. abs(x(1) - x(2)) < 1d-6) error stop "one block alone is not bistable at this u"
end subroutine

! AUTO links against these four, and equilibria need none of them.
subroutine bcnd
end subroutine

subroutine icnd
end subroutine

subroutine fopt
end subroutine

subroutine pvls
end subroutine
