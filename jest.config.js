export default {
  roots: ["test"],
  testMatch: ["**/*.test.ts"],
  extensionsToTreatAsEsm: [".ts"],
  transform: { "\\.ts$": "<rootDir>/test/support/transform.js" },
  // Most tests wait for a program, so no core need be kept free.
  maxWorkers: "100%",
  testTimeout: 120_000,
};
