local GROUP = "Comparing, plotting and teaching"

return {
  {
    name = "lesson",
    group = GROUP,
    usage = { "lesson()", "lesson(1)", 'lesson "breakdown"', 'lesson "mine.lua"' },
    summary = "list the guided lessons, or take one",
    text = [==[
A lesson shows a page, runs its commands and waits. Enter goes on, quit leaves, and anything else runs as Lua with
the lesson's variables; your own are left alone. At an exercise, type Lua until the answer is right, or hint,
solution or skip.

A lesson of your own is a Lua file that returns a title and pages:

  return {
    title = "Ranks",
    { say = "This matrix is singular.", run = "A = ones(3); rank(A)" },
    { ask = "Make a matrix B of rank 2.", variable = "B", kind = "matrix",
      check = function(B) return rank(B) == 2, "its rank is not 2." end,
      hint = "Try eye.", solution = "B = eye(2)" },
  }

A page whose last command is meant to raise an error has fails = true. check gets the answer and a table of the
lesson's variables, and returns whether the answer is right and, if not, why.]==],
    examples = { "lesson()" },
    see = { "step", "workbench" },
    arguments = function()
      return require("srlab.teaching.lesson").names
    end,
  },
  {
    name = "compare",
    group = GROUP,
    usage = { "compare(A, f, g, ...)", "rows = compare<quiet=true>(A, f, g, ...)" },
    summary = "run several methods on one matrix, side by side",
    text = [[
Each row shows the outcome, the number of cures, the loss of J-orthogonality, the residual and cond(S). The norms
are 2-norms, and the residual is not divided by norm(A). A failure fills its row and does not raise; warnings are
listed below the table.

A function of your own is measured on the two factors that it returns, or else on its workbench.

With quiet=true nothing is printed. Each row is then a table with name, outcome, failed, cures, loss, residual, cond,
and remarks, which lists the warnings.]],
    examples = {
      'A = gallery "a12"\ncompare(A, jhess, jhess<cure=true>, jhess<method="jhmsh",cure=true>)',
      'compare<quiet=true>(gallery "a6", sr)[1].cond',
    },
    see = { "jhess", "sr", "sreig", "plot" },
  },
  {
    name = "plot",
    group = GROUP,
    usage = { "plot(y)", "plot(x, y [, x2, y2, ...])", "plot(x, {y1, y2, ...})", "plot(w)", "plot(t)", "plot(info)" },
    summary = "draw series in the terminal, or as SVG",
    text = [[
x and y are lists or vectors; each column of a matrix is a series. Complex values, such as eigenvalues, are drawn as
points in the plane. A trace shows the growth of cond(S) and of the matrix, step by step, and the info of sreig shows
its convergence. Several traces, infos or sets of eigenvalues can share one plot.

Points that have no place, such as NaN, or 0 on a log axis, are left out and counted below the plot.]],
    examples = {
      'plot<log=true,labels={"up","down"}>({1, 2, 3}, {{1, 10, 100}, {50, 5, 2}})',
      'plot(record(jhess<cure=true>, gallery "a12"))',
      'w, info = sreig(gallery "a12")\nplot(info)\nplot<file="eigenvalues.svg">(w)',
    },
    see = { "spy", "compare", "record" },
  },
  {
    name = "spy",
    group = GROUP,
    usage = { "spy(A)" },
    summary = "show where the nonzero entries are",
    text = [[
Only an exact 0 counts as zero, unless tol is given. A matrix that does not fit the terminal is drawn in dots, each of
which may stand for a block of entries.]],
    examples = { 'S, H = jhess<cure=true>(gallery "a12")\nspy(H)\nspy<tol=1>(H)' },
    see = { "plot", "shuffle" },
  },
  {
    name = "readtrace",
    group = GROUP,
    usage = { "t:save(path [, options])", "t = readtrace(path)" },
    summary = "save a trace as a web page, slides, text or JSON; read it back",
    text = [[
The extension of the path picks what t:save writes:

  .html  one page with a slider and keys, which needs no other file
  .tex   Beamer slides, one for each step
  .txt   the frames as the stepper draws them
  .json  the whole trace, which readtrace restores bit for bit

The first three take the options from, to and every, which choose the frames; view, "numbers" or "pattern"; and
layout, "blocks" or "shuffled". All take title.

readtrace never runs code. It refuses a file that is damaged or was edited, and says why.]],
    examples = {
      't = record(jhess<cure=true>, gallery "a6")\nt:save("a6.html", {title="A cure"})\nt:save "a6.json"\n'
        .. 'readtrace("a6.json"):matrix() == t:matrix()',
    },
    see = { "record", "step" },
  },
}
