// The accessors of a depth filter's properties. Define CLASS first. `field` is one of Settings.
#pragma once

#include "Properties.h"

#include <algorithm>

#define GETTER(Name, Type, field)                                                                  \
  Type CLASS::Get##Name() const {                                                                  \
    return static_cast<Type>(this->Chosen().field);                                                \
  }

#define PROPERTY(Name, Type, field)                                                                \
  GETTER(Name, Type, field)                                                                        \
  void CLASS::Set##Name(Type value) {                                                              \
    this->Assign(this->Chosen().field, static_cast<decltype(this->Chosen().field)>(value));        \
  }

#define CHOICE(Name, field, last)                                                                  \
  GETTER(Name, int, field)                                                                         \
  void CLASS::Set##Name(int value) {                                                               \
    this->Assign(this->Chosen().field, std::clamp<int>(value, 0, last));                           \
  }

#define LIST(Name, Type, field)                                                                    \
  void CLASS::Add##Name(Type value) {                                                              \
    this->Chosen().field.emplace_back(value);                                                      \
    this->Modified();                                                                              \
  }                                                                                                \
  void CLASS::Clear##Name##s() {                                                                   \
    this->Assign(this->Chosen().field, {});                                                        \
  }                                                                                                \
  int CLASS::GetNumberOf##Name##s() const {                                                        \
    return static_cast<int>(this->Chosen().field.size());                                          \
  }                                                                                                \
  Type CLASS::Get##Name(int index) const {                                                         \
    return ItemOf(this->Chosen().field, index);                                                    \
  }

#define VECTOR_GETTER(Name, size, field)                                                           \
  void CLASS::Get##Name(double values[size]) const {                                               \
    std::copy_n(std::data(this->Chosen().field), size, values);                                    \
  }

#define VECTOR(Name, field)                                                                        \
  VECTOR_GETTER(Name, 3, field)                                                                    \
  void CLASS::Set##Name(double x, double y, double z) {                                            \
    this->AssignAll(std::data(this->Chosen().field), {x, y, z});                                   \
  }
