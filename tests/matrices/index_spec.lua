local refuses = require("matrices.checks").refuses

local function assign(A, key, value)
  A[key] = value
end

describe("indexing", function()
  local A
  before_each(function()
    A = matrix "1 2 3 4; 5 6 7 8; 9 10 11 12"
  end)

  it("reads and assigns entries", function()
    A[2][3] = -1
    assert.same({ -1, -1, -1, 12 }, { A(2, 3), A[2][3], A[{ 2, 3 }], A("end", "end") })
  end)

  it("takes one index for a vector", function()
    for _, v in ipairs { matrix { 1, 2, 3 }, matrix { { 1, 2, 3 } } } do
      v[1], v["2:3"] = 7, matrix { 8, 9 }
      assert.same({ 3, 7, 8, 9 }, { #v, v(1), v(2), v "end" })
      assert.equal(v.rows == 1, v "1:2".rows == 1)
    end
    refuses("not a vector", function()
      return #A
    end)
    refuses("takes a row and a column", A, 2)
  end)

  it("reads slices by ranges, lists and vectors", function()
    local corner = matrix "6 8; 10 12"
    assert.equal(corner, A("2:3", "2:2:end"))
    assert.equal(corner, A["end-1 : end, 2:2:5"])
    assert.equal(corner, A({ 2, 3 }, range(2, 4, 2)))
    assert.equal(corner, A[{ 4 / 2 .. ":3", { 2, 4 } }])
    assert.equal(matrix { 9, 5, 1 }, A("end:-1:1", 1))
    assert.equal(matrix(6), A("2:2", 2))
    assert.equal(zeros(0, 4), A("4:3", ":"))
  end)

  it("gives copies", function()
    local before, slice, copy = A:totable(), A(":", ":"), A:copy()
    slice[1][1], copy[1][1], A.T[1][1] = 0, 0, 0
    assert.same(before, A:totable())
  end)

  it("assigns slices from a matrix, a vector either way round, or a scalar", function()
    A["1:2, 1:2"] = eye(2)
    A:set(":", 4, matrix "7 8 9")
    A[{ 3, { 1, 3 } }] = 0
    assert.equal(matrix "1 0 3 7; 0 1 7 8; 0 10 0 9", A)
    A[1] = A[2]
    assert.equal(A(2, ":"), A(1, ":"))
  end)

  it("assigns a matrix to a permutation of itself", function()
    local reversed = A("3:-1:1", ":")
    A["3:-1:1, :"] = A
    assert.equal(reversed, A)
  end)

  it("lets a row act as a matrix, and keeps its matrix alive", function()
    local row = matrix "1 2; 3 4"[2]
    collectgarbage()
    assert.equal(5, norm(row))
    assert.equal(matrix "6 8", 2 * row)
    assert.same({ 2, 2 }, { #row, row.cols })
    assert.is_true(matrix { 1, 2 }[1] < 2)
  end)

  it("gives a number for a real entry of a complex matrix", function()
    local z = complex(matrix { 1, 2 }, matrix { 0, 3 })
    assert.equal(1, z(1))
    assert.equal(complex(2, 3), z(2))
    z[1] = z(2)
    assert.same({ 2, 3 }, { real(z(1)), imag(z(1)) })
  end)

  it("lets ipairs walk the entries of a vector and the rows of a matrix", function()
    local function walk(M)
      local items = {}
      for k, item in ipairs(M) do
        items[k] = type(item) == "number" and item or walk(item)
      end
      return items
    end
    assert.same(A:totable(), walk(A))
    assert.same({ { 2, 6, 10 }, { 5, 6, 7, 8 }, {} }, { walk(A(":", 2)), walk(A(2, ":")), walk(zeros(0, 1)) })
    refuses("row 4 is out of range", table.unpack, A, 1, 4)
  end)

  it("swaps rows, and the entries of a column, as nested tables do", function()
    local M, v = matrix "1 2; 3 4", matrix { 3, 1, 2 }
    local first = M[1]
    refuses("the value is 3x1", assign, M, 1, v)
    first[1] = 5
    M[1], M[2] = M[2], M[1]
    assert.equal(matrix "3 4; 5 2", M)
    first[2] = 9
    M[1][1] = 7
    assert.equal(matrix "7 4; 5 2", M)
    assert.equal(matrix "5 9", first:copy())
    table.sort(v)
    assert.equal(matrix { 1, 2, 3 }, v)
  end)

  it("lets pairs do the same", function()
    local entries = {}
    for i, row in pairs(A) do
      entries[i] = {}
      for j, entry in pairs(row) do
        entries[i][j] = entry
      end
    end
    assert.same(A:totable(), entries)
  end)

  it("names the index and the size", function()
    refuses("row 4 is out of range for a 3x4 matrix", A, 4, 1)
    refuses("column 0 is out of range for a 3x4 matrix. Indices start at 1", A, 1, 0)
    refuses("column 5 is out of range for a 3x4", assign, A[1], 5, 0)
    refuses("row 9 is out of range", A, "2:9", 1)
    refuses("row 4294967297 is out of range", A, { 1, 2 ^ 32 + 1 }, 1)
    refuses("entry 3 is out of range for a 2x1", ones(2, 1), 3)
    refuses("whole number, not 1.5", A, 1.5, 1)
    refuses("not nil", A, nil, 1)
    refuses("step", A, "1:0:2", 1)
    for _, text in ipairs { "", "a", "1:", ":2", "1:2:3:4", "1.05", ("9"):rep(30) } do
      refuses("is not a range", A, text, 1)
    end
    refuses('no field "row"', function()
      return A.row
    end)
    refuses("with a colon", A.copy)
  end)

  it("refuses a bad assignment and changes nothing", function()
    local before = A:copy()
    refuses("the slice is 2x4, but the value is 2x2", assign, A, "1:2, :", eye(2))
    refuses("complex(A)", assign, A, "1, 1:2", matrix { 0, complex(0, 1) })
    refuses("complex(A)", assign, A[1], 1, complex(0, 1))
    refuses("not nil", assign, A[1], 1, nil)
    refuses("cannot be assigned", assign, A, "rows", 5)
    refuses("takes a row and a column", assign, A, 2, 0)
    refuses("row 4", A.set, A, { 1, 4 }, 1, 0)
    assert.equal(before, A)
  end)

  it("leaves a result that was computed from the old entries alone", function()
    local writes = {
      function(M)
        M[1][1] = 50
      end,
      function(M)
        M["1:2, :"] = 50
      end,
      function(M)
        M:set(1, 1, 50)
      end,
    }
    for _, write in ipairs(writes) do
      local M = gallery "a6"
      local _, _, info = sr(M)
      write(M)
      assert.is_true(info.residual < 1e-12)
    end
  end)
end)
