// Four nonlinear regression sets of NIST's Statistical Reference Datasets (public domain), with their certified values.
export const NIST = {
  // Misra, Dental Research Monomolecular Adsorption Study.
  Misra1a: {
    model: 'y = b1*(1 - exp(-b2*x))',
    box: { b1: [10, 1000], b2: [1e-5, 1e-2] },
    x: [77.6, 114.9, 141.1, 190.8, 239.9, 289, 332.8, 378.4, 434.8, 477.3, 536.8, 593.1, 689.1, 760],
    y: [10.07, 14.73, 17.94, 23.93, 29.61, 35.18, 40.02, 44.82, 50.76, 55.05, 61.01, 66.4, 75.47, 81.78],
    certified: [2.3894212918e2, 5.5015643181e-4],
    sumOfSquares: 1.2455138894e-1,
  },
  // Daniel and Wood, Fitting Equations to Data, 1980.
  DanWood: {
    model: 'y = b1*x^b2',
    box: { b1: [0, 10], b2: [0, 10] },
    x: [1.309, 1.471, 1.49, 1.565, 1.611, 1.68],
    y: [2.138, 3.421, 3.597, 4.34, 4.882, 5.66],
    certified: [7.6886226176e-1, 3.8604055871],
    sumOfSquares: 4.3173084083e-3,
  },
  // Box, Hunter and Hunter, Statistics for Experimenters, 1978.
  BoxBOD: {
    model: 'y = b1*(1 - exp(-b2*x))',
    box: { b1: [0, 1000], b2: [0, 10] },
    x: [1, 2, 3, 5, 7, 10],
    y: [109, 149, 149, 191, 213, 224],
    certified: [2.1380940889e2, 5.4723748542e-1],
    sumOfSquares: 1.1680088766e3,
  },
  // Ratkowsky, Nonlinear Regression Modeling, 1983.
  Rat42: {
    model: 'y = b1/(1 + exp(b2 - b3*x))',
    box: { b1: [0, 200], b2: [0, 10], b3: [0, 1] },
    x: [9, 14, 21, 28, 42, 57, 63, 70, 79],
    y: [8.93, 10.8, 18.59, 22.33, 39.35, 56.11, 61.73, 64.62, 67.08],
    certified: [7.2462237576e1, 2.6180768402, 6.7359200066e-2],
    sumOfSquares: 8.0565229338,
  },
};
