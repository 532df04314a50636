local GROUP = "Algorithms"

return {
  {
    name = "sr",
    group = GROUP,
    usage = { "S, R, info = sr(A)" },
    summary = "the SR decomposition A = S R",
    text = [[
A is real and 2n x 2k, with k <= n. S is symplectic, and R is J-triangular with exact zeros. For a nonsingular A the
decomposition exists exactly if no entry of jminors(A) is 0. Otherwise sr raises a table with kind = "breakdown", the
stage, and the order of the minor that vanishes. A near-breakdown goes on with a warning.

info holds method, residual = norm(A - S R) and loss = jloss(S).]],
    examples = {
      [[
S, R, info = sr(gallery "a6")
R
info]],
      'sr(gallery "a12") -- fails',
    },
    see = { "jhess", "jminors", "trivialfactor", "step" },
  },
  {
    name = "jhess",
    group = GROUP,
    usage = { "S, H, info = jhess(A)", "S, H, info = jhess<cure=true>(A)" },
    summary = "reduce to J-Hessenberg form: A = S H S^J",
    text = [[
A is real, square and of even order 2n. Stage j divides by the pivot (n+j, j). If that is 0, jhess raises a table with
kind = "breakdown" and the stage. If the ratio |target/pivot| reaches tau, it goes on with a warning: such a stage
costs about eps * ratio^2 in the relative residual.

cure=true gets past both. It uses the paper's rotation where that can work, and otherwise restarts at the top of the
unreduced block. "givens" and "householder" are the paper's cures as printed, "transvection" is a random one that
keeps the zeros made so far, and "random" starts again after a full one.

info holds method, residual = norm(A - S H S^J), loss = jloss(S), and cures, each with its stage, strategy and ratio.]],
    examples = {
      [[
A = gallery "a6"
jhess(A) -- fails
S, H, info = jhess<cure=true>(A)
H
info]],
    },
    see = { "sr", "sreig", "step", "compare" },
  },
  {
    name = "sreig",
    group = GROUP,
    usage = { "w, info = sreig(A)" },
    summary = "eigenvalues by the SR algorithm",
    text = [[
A is real, square and of even order. w is a complex column, sorted by real part and then by imaginary part. If A is
Hamiltonian to rounding, w holds the exact negative and conjugate of each eigenvalue, and simple imaginary ones have
real part exactly 0.

The eigenvalues are refined against A to LAPACK's accuracy. If the reduction, the iteration or the refinement fails,
LAPACK finishes, with a warning, and info.fallback gives the reason; otherwise it is false.

info also holds method, hamiltonian, iterations (the sweeps), rejected (those undone), cures, error (an estimate of the
largest error in w) and history (for each sweep, the size of the entry that is converging). vectors has columns of
norm 1 in the order of w. A = S T S^J, where T has blocks of order 2 and 4 on its shuffled diagonal; S and T are not
refined. residual is norm(A - S T S^J) with schur=true, and otherwise norm(A V - V diag(w)). loss is jloss(S).]],
    examples = {
      'sreig(gallery "a6")',
      [[
seed(1); A = gallery("hamiltonian", 6)
w, info = sreig<vectors=true>(A)
norm(A * info.vectors - info.vectors * diag(w)) < 1e-13]],
    },
    see = { "jhess", "care", "eig", "step" },
  },
  {
    name = "care",
    group = GROUP,
    usage = { "X, info = care(A, B, Q, R)" },
    summary = "solve an algebraic Riccati equation",
    text = [[
X is the symmetric solution of 0 = Q + A'X + XA - XGX, with G = B inv(R) B', for which A - GX is stable. Q and R are
symmetric, R is nonsingular, and R defaults to the identity. The SR algorithm gives the stable invariant subspace of
hamiltonian(A, B, Q, R), and Newton's method refines X.

If there is no such X, care raises a table with kind = "no-solution" and reason = "unstabilisable" or
"imaginary-axis".

info holds gain = inv(R) B'X, eigenvalues (those of the closed loop, sorted as by sreig), error (an estimate of the
relative error of X), steps (Newton's), iterations (SR sweeps), fallback, and residual: the norm of the right-hand
side over norm(Q) + 2 norm(A) norm(X) + norm(G) norm(X)^2.]],
    examples = {
      [[
X, info = care(matrix "0 1; 0 0", matrix "0; 1", eye(2), 1)
X
info.gain
info.eigenvalues]],
      'care(gallery("carex", "2.5")) -- fails',
    },
    see = { "sreig", "hamiltonian", "gallery" },
  },
}
