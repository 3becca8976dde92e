idepth_add_folder(DEPENDS Records
  LIBRARIES VTK::expat VTK::IOCore VTK::IOLegacy VTK::IOXML VTK::IOXMLParser VTK::nlohmannjson)
