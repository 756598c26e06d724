package dev.headroom.fit.boot4;

import dev.headroom.fit.UsersOwnTests;
import dev.headroom.service.Service;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Import;

@WebMvcTest
@Import(Service.Api.class)
class SliceTest extends UsersOwnTests {}
