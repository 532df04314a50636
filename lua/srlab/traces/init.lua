--- Recording, stepping and trying moves by hand.
local lazy = require "srlab.lazy"

return {
  record = lazy("srlab.traces.record", "record"),
}
