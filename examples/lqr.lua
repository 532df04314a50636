-- A linear-quadratic regulator for a pendulum that stands on a cart.
--
--   srlab examples/lqr.lua
--
-- The state x is the cart's position and speed, then the pendulum's angle and its rate. The control u pushes the
-- cart. Near the upright position dx/dt = A x + B u, and u = -K x makes the integral of x'Qx + u'Ru least.

local cart, bob, length, gravity = 1, 0.2, 0.5, 9.81 -- kg, kg, m, m/s^2

local A = matrix {
  { 0, 1, 0, 0 },
  { 0, 0, -bob * gravity / cart, 0 },
  { 0, 0, 0, 1 },
  { 0, 0, (cart + bob) * gravity / (cart * length), 0 },
}
local B = matrix { 0, 1 / cart, 0, -1 / (cart * length) }
local Q, R = diag { 10, 1, 100, 1 }, matrix { { 0.1 } }

local X, info = care(A, B, Q, R)
local K = info.gain
print("Eigenvalues without control:\n" .. eig(A).T)
print("The gain K:\n" .. K)
print("Eigenvalues of A - BK:\n" .. info.eigenvalues)
print(("The residual of the Riccati equation is %.1e.\n"):format(info.residual))

-- Lets go from a tilt of 0.2, and follows the closed loop by the midpoint rule.
local dt, start = 0.02, matrix { 0, 0, 0.2, 0 }
local half_step = (A - B * K) * (dt / 2)
local advance, weight = solve(eye(4) - half_step, eye(4) + half_step), Q + K.T * R * K
local x, cost, times, positions, angles = start, 0, {}, {}, {}
for k = 1, 300 do
  times[k], positions[k], angles[k] = (k - 1) * dt, x(1), x(3)
  local next_x = advance * x
  local middle = (x + next_x) / 2
  cost, x = cost + dt * (middle.T * weight * middle)(1, 1), next_x
end

plot<title="The closed loop", xlabel="seconds", labels={ "position", "angle" }>(times, { positions, angles })
print(("The cost of this run is %.5f, and x'Xx foretold %.5f."):format(cost, (start.T * X * start)(1, 1)))
