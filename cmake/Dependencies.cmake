find_package(Threads REQUIRED)
find_package(Eigen3 3.4 CONFIG REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED)
find_package(FLINT REQUIRED)
find_package(nlohmann_json 3.9 CONFIG REQUIRED)

# OCCT's package matches only its exact version, and fails when asked for components.
find_package(OpenCASCADE CONFIG REQUIRED)
if(OpenCASCADE_VERSION VERSION_LESS 7.6)
  message(FATAL_ERROR "Cubica needs Open CASCADE 7.6 or later, but found ${OpenCASCADE_VERSION}")
endif()

set(CUBICA_OCCT_MODELING TKernel TKMath TKG2d TKG3d TKGeomBase TKBRep TKGeomAlgo TKTopAlgo TKPrim TKBO
    TKShHealing TKMesh)
if(TARGET TKDESTEP)  # OCCT 7.8 merged and renamed the exchange toolkits.
  set(CUBICA_OCCT_EXCHANGE TKXSBase TKDESTEP TKDEIGES TKDESTL)
else()
  set(CUBICA_OCCT_EXCHANGE TKXSBase TKSTEPBase TKSTEPAttr TKSTEP TKIGES TKSTL)
endif()
