-- One of OSRM's own profiles, adjusted. A line that sets BASE and IS_TRUCK is put before this.
-- OSRM adds this folder by its full path, which fails if that has a quote or a backslash in it.
package.path = 'profiles/?.lua;' .. package.path
local base = require(BASE)
local base_setup = base.setup

function base.setup()
  local profile = base_setup()
  -- Each class of road that a request could exclude would be prepared over again.
  profile.excludable = Sequence {}
  if IS_TRUCK then
    -- A rigid lorry with two axles, in metres, kilograms and km/h.
    profile.vehicle_height, profile.vehicle_width, profile.vehicle_length = 3.8, 2.55, 10
    profile.vehicle_weight, profile.vehicle_max_speed = 18000, 80
    table.insert(profile.access_tags_hierarchy, 1, 'hgv')
    table.insert(profile.restrictions, 1, 'hgv')
    profile.turn_penalty, profile.properties.u_turn_penalty = 12, 60
  end
  return profile
end

return base
