/** A wiring from a row of a table of variants. `more` has its other fields. */
export const variantWiring = ([driver, what, variant, more]) => ({
  label: `${driver} with ${what}`,
  driver,
  variant,
  ...more,
});
