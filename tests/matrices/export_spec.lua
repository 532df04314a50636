local checks = require "matrices.checks"
local native = require "srlab.native"
local system = require "support.system"

local function bits(A)
  local parts = { A.rows, A.cols }
  for i = 1, A.rows do
    for j = 1, A.cols do
      parts[#parts + 1] = ("%a %a"):format(native.entry_parts(A, i, j))
    end
  end
  return table.concat(parts, " ")
end

local function installed(program)
  return select(3, system.shell("command -v " .. program)) == 0
end

-- Random entries from all over the range of doubles.
local function wild(rows, cols)
  local A = randn(rows, cols)
  for i = 1, rows do
    for j = 1, cols do
      A[i][j] = A(i, j) * 10 ^ (620 * rand() - 320)
    end
  end
  return A
end

describe("tomatlab", function()
  it("writes short numbers", function()
    assert.equal("[1, 0.1;\n -3, 1e-17]", tomatlab(matrix { { 1, 0.1 }, { -3, 1e-17 } }))
  end)

  it("reads back bit for bit", function()
    seed(4)
    local edges = matrix { { -0.0, 5e-324, 1.7976931348623157e308, 2 ^ 53 + 2, 2 ^ 63, 1 / 0, -1 / 0 } }
    for _, A in ipairs {
      wild(20, 20), randn(9, 1), randn(1, 9), complex(wild(5, 4), wild(5, 4)), complex(edges, -0.0), edges,
      matrix { { 1, 234 } }, matrix { { 0, 1 }, { 1, 5 } }, zeros(0), zeros(0, 3),
    } do
      assert.equal(bits(A), bits(matrix(tomatlab(A))))
    end
    checks.warns("no way to write", tomatlab, complex(1, 1 / 0))
  end)

  it("is read by Octave", function()
    if not installed "octave-cli" then
      return pending "needs Octave"
    end
    local A = complex(wild(3, 2), wild(3, 2))
    local script = ("A = %s;\nprintf('%%.17g %%.17g\\n', [real(A) imag(A)].');"):format(tomatlab(A))
    local out = system.shell("octave-cli --norc --no-history --quiet --eval " .. system.quote(script))
    local read = matrix(out)
    assert.equal(A, complex(read("1:2:end", ":"), read("2:2:end", ":")))
  end)
end)

describe("tolatex", function()
  it("rounds and rules as the matrix prints", function()
    local A = matrix { { 0, 1 / 3 }, { -1e-17, complex(2, -1) } }
    assert.equal([=[
\left[\begin{array}{rr}
  0 & 0.33 \\
  -1.00 \times 10^{-17} & 2 - 1\,i
\end{array}\right]]=], tolatex(A, { digits = 2 }))
    assert.matches("{rrr|rrr}.*\\hline", tolatex(gallery "a6"))
    assert.equal(gallery "a12", matrix(tolatex(gallery "a12")))
  end)

  it("compiles with no package", function()
    if not installed "pdflatex" then
      return pending "needs pdflatex"
    end
    local folder, formulas = system.scratch(), {}
    for k, A in ipairs { gallery "a12", complex(wild(2, 2), wild(2, 2)), matrix { 1 / 0, 0 / 0 }, zeros(0) } do
      formulas[k] = "\\[" .. tolatex(A) .. "\\]"
    end
    local page = "\\documentclass{article}\\begin{document}%s\\end{document}"
    system.write(folder .. "/a.tex", page:format(table.concat(formulas, "\n")))
    local out, _, status = system.shell(("cd %s && pdflatex -halt-on-error a.tex"):format(system.quote(folder)))
    assert.equal(0, status, out)
  end)
end)
