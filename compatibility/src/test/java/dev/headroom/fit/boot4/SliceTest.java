package dev.headroom.fit.boot4;

import dev.headroom.fit.UsersOwnTests;
import dev.headroom.service.Service;
import org.springframework.context.annotation.Import;

import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;

@WebMvcTest
@Import(Service.Api.class)
class SliceTest extends UsersOwnTests {}
