/** One instruction, where `max` takes several to care for NaN. */
export function larger(one: f32, other: f32): f32 {
  return f32x4.extract_lane(f32x4.pmax(f32x4.splat(one), f32x4.splat(other)), 0);
}
