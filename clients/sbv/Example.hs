-- Uses lpcad-smt from SBV, under the configuration for z3.
import Data.SBV
import Data.SBV.Control

main :: IO ()
main = do
  -- A theorem, and a claim with one counterexample.
  print =<< prove (\x y -> 4 * x * y .<= (x + y) * (x + y :: SReal))
  print =<< prove (\x -> x * x + 1 .> 2 * (x :: SReal))

  -- An irrational model.
  print =<< sat (do x <- sReal "x"
                    pure (x * x .== 2 .&& x .> 0))

  -- Every solution.
  print =<< allSat (do x <- sReal "x"
                       pure (x * x * x .== 4 * x .&& x .>= 0))

  -- An integer and a function.
  print =<< sat (do n <- sInteger "n"
                    let f = uninterpret "f" :: SReal -> SReal
                        x = sFromIntegral n
                    pure (x * x .== 9 .&& n .< 0 .&& f x .== 5 .&& f 0 .== 1))

  -- An optimum.
  print =<< optimize Lexicographic (do x <- sReal "x"
                                       constrain (0 .<= x .&& x .<= 3)
                                       maximize "height" (2 * x))

  -- Scopes, values and a core.
  runSMT $ do
    setOption (ProduceUnsatCores True)
    [x, y] <- sReals ["x", "y"]
    namedConstraint "hyperbola" (x * y .== 1)
    query $ do
      inNewAssertionStack $ do
        constrain (x .== 4)
        io . print =<< checkSat
        io . print =<< getValue y
      namedConstraint "disc" (x * x + y * y .< 2)
      io . print =<< checkSat
      io . print =<< getUnsatCore
